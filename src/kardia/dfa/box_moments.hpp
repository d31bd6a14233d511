// The fluctuation function at each power q, for multifractal DFA.
#pragma once

#include <array>

#include "kardia/dfa/fluctuation.hpp"

namespace kardia {

inline constexpr int highest_q = 5;
using ByPower = std::array<double, 2 * highest_q + 1>;  // from q = -5 to 5

// ln F(q, n) at each size. A box that its trend fits exactly is left out; NaN if all are.
std::vector<ByPower> log_fluctuations_by_power(NumberSpan values, const BoxSizes& sizes, Boxes boxes,
                                               std::size_t order);

}  // namespace kardia
