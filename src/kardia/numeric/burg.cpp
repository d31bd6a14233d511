#include "kardia/numeric/burg.hpp"

namespace kardia {

ArModel fit_burg(NumberSpan values, std::size_t order) {
  const std::size_t n = values.size();
  ArModel model{{1.0}, sum_of_squares(values) / real(n)};
  Numbers forward(values.begin(), values.end());
  Numbers backward = forward;
  for (std::size_t m = 1; m <= order; ++m) {
    double cross = 0;
    double energy = 0;
    for (std::size_t t = m; t < n; ++t) {
      cross += forward[t] * backward[t - m];
      energy += square(forward[t]) + square(backward[t - m]);
    }
    const double reflection = energy > 0 ? -2 * cross / energy : 0;
    for (std::size_t t = m; t < n; ++t) {
      const double ahead = forward[t];
      forward[t] += reflection * backward[t - m];
      backward[t - m] += reflection * ahead;
    }
    model.polynomial.push_back(0);
    const Numbers previous = model.polynomial;
    for (std::size_t k = 1; k <= m; ++k) model.polynomial[k] += reflection * previous[m - k];
    model.innovation_variance *= 1 - square(reflection);
  }
  return model;
}

}  // namespace kardia
