// Box by box detrending with a polynomial of any order.
#pragma once
#include "kardia/dfa/fluctuation.hpp"
#include "kardia/numeric/polynomial_trend.hpp"

namespace kardia {

inline std::size_t box_count(std::size_t values, std::size_t size, Boxes boxes) {
  return boxes == Boxes::sliding ? values - size + 1 : values / size * (boxes == Boxes::both_ends ? 2 : 1);
}

class BoxDetrender {
 public:
  BoxDetrender(std::size_t size, std::size_t order) : trend_(size, order), profile_(size) {}
  // The sum of the squared residuals of the running sum, in the box that starts at values[start].
  double squares(NumberSpan values, std::size_t start);

 private:
  PolynomialTrend trend_;
  Numbers profile_;
};

// Where a box starts. The boxes from the end come after those from the start.
inline std::size_t box_start(std::size_t box, std::size_t values, std::size_t size, Boxes boxes) {
  if (boxes == Boxes::sliding) return box;
  return box < values / size ? box * size : values - (box - values / size + 1) * size;
}

// F(size) squared.
double polynomial_mean_square(NumberSpan values, std::size_t size, Boxes boxes, std::size_t order);

}  // namespace kardia
