#include "kardia/stats/least_squares.hpp"

#include <cmath>
#include <numeric>

namespace kardia {

double inner(NumberSpan a, NumberSpan b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

bool Basis::add(const Numbers& column) {
  constexpr double least_new_share = 1e-7;  // as in R's lm
  Numbers rest = residual(column);
  const double length = std::sqrt(sum_of_squares(rest));
  if (!(length > least_new_share * std::sqrt(sum_of_squares(column)))) return false;
  for (double& value : rest) value /= length;
  columns_.push_back(std::move(rest));
  return true;
}

Numbers Basis::residual(Numbers values) const {
  // The second pass removes what rounding left in the first.
  for (int pass = 0; pass < 2; ++pass) {
    for (const Numbers& column : columns_) {
      const double share = inner(column, values);
      for (std::size_t i = 0; i < values.size(); ++i) values[i] -= share * column[i];
    }
  }
  return values;
}

}  // namespace kardia
