// The fluctuation function F(n) of detrended fluctuation analysis.
#pragma once
#include "kardia/numeric/kernels.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

enum class Boxes { both_ends, forward, sliding, count };
using BoxSizes = std::vector<std::size_t>;

// F at each size, in the unit of `values`. Sizes rise, from order + 2 to at most the number of values.
Numbers fluctuation(NumberSpan values, const BoxSizes& sizes, Boxes boxes, std::size_t order,
                    const Kernels& kernels = best_kernels());

// Roughly how many arithmetic operations that takes, to refuse a hopeless job before it starts.
double fluctuation_cost(std::size_t count, const BoxSizes& sizes, Boxes boxes, std::size_t order);

}  // namespace kardia
