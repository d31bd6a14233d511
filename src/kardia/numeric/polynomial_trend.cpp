#include "kardia/numeric/polynomial_trend.hpp"

#include <cmath>
#include <numeric>

namespace kardia {

PolynomialTrend::PolynomialTrend(std::size_t size, std::size_t order) {
  Numbers next(size, 1.0);
  while (basis_.size() <= order) {
    remove_from(next);
    const double norm = std::sqrt(sum_of_squares(next));
    for (double& value : next) value /= norm;
    basis_.push_back(next);
    for (std::size_t k = 0; k < size; ++k) next[k] *= real(k) - real(size - 1) / 2;
  }
}

void PolynomialTrend::remove_from(Numbers& values) const {
  for (const Numbers& direction : basis_) {
    const double amount = std::transform_reduce(direction.begin(), direction.end(), values.begin(), 0.0);
    for (std::size_t k = 0; k < values.size(); ++k) values[k] -= amount * direction[k];
  }
}

}  // namespace kardia
