// Box by box detrending with a polynomial of any order.
#pragma once
#include "kardia/dfa/fluctuation.hpp"

namespace kardia {

inline std::size_t box_count(std::size_t values, std::size_t size, Boxes boxes) {
  return boxes == Boxes::sliding ? values - size + 1 : values / size * (boxes == Boxes::both_ends ? 2 : 1);
}

// F(size) squared.
double polynomial_mean_square(NumberSpan values, std::size_t size, Boxes boxes, std::size_t order);

}  // namespace kardia
