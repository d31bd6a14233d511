#include "kardia/numeric/interpolation.hpp"

#include <algorithm>
#include <cmath>

namespace kardia {

std::size_t piece_at(NumberSpan x, double at) {
  return static_cast<std::size_t>(std::upper_bound(x.begin() + 1, x.end() - 1, at) - x.begin()) - 1;
}

double interpolate_linear(NumberSpan x, NumberSpan y, double at) {
  const std::size_t i = piece_at(x, at);
  return std::lerp(y[i], y[i + 1], (at - x[i]) / (x[i + 1] - x[i]));
}

Spline::Spline(NumberSpan x, NumberSpan y) : x_(x), y_(y), slope_(x.size()) {
  const std::size_t n = x.size();
  const Numbers h = differences(x);
  Numbers chord = differences(y);
  for (std::size_t i = 0; i + 1 < n; ++i) chord[i] /= h[i];
  if (n <= 3) {
    const double curvature = (chord.back() - chord.front()) / (x.back() - x.front());
    for (std::size_t i = 0; i < n; ++i) slope_[i] = chord[0] + curvature * ((x[i] - x[0]) + (x[i] - x[1]));
    return;
  }
  // The right side of an end row, which asks for one cubic over the two outer pieces.
  const auto end_row = [&](std::size_t outer, std::size_t inner) {
    const double both = h[outer] + h[inner];
    return ((h[outer] + 2 * both) * h[inner] * chord[outer] + square(h[outer]) * chord[inner]) / both;
  };
  // Tridiagonal elimination, with each row divided by its pivot.
  Numbers upper(n);
  upper[0] = (h[0] + h[1]) / h[1];
  slope_[0] = end_row(0, 1) / h[1];
  for (std::size_t i = 1; i + 1 < n; ++i) {
    const double inverse_pivot = 1 / (2 * (h[i - 1] + h[i]) - h[i] * upper[i - 1]);
    upper[i] = h[i - 1] * inverse_pivot;
    slope_[i] = (3 * (h[i] * chord[i - 1] + h[i - 1] * chord[i]) - h[i] * slope_[i - 1]) * inverse_pivot;
  }
  const double last_two = h[n - 2] + h[n - 3];
  slope_[n - 1] = (end_row(n - 2, n - 3) - last_two * slope_[n - 2]) / (h[n - 3] - last_two * upper[n - 2]);
  for (std::size_t i = n - 1; i-- > 0;) slope_[i] -= upper[i] * slope_[i + 1];
}

Numbers smooth_trend(NumberSpan values, double lambda) {
  const std::size_t n = values.size();
  Numbers diagonal(n, 1.0);
  Numbers first(n);
  Numbers second(n);
  const double weight = square(lambda);
  for (std::size_t i = 0; i + 2 < n; ++i) {
    diagonal[i] += weight;
    diagonal[i + 1] += 4 * weight;
    diagonal[i + 2] += weight;
    first[i] -= 2 * weight;
    first[i + 1] -= 2 * weight;
    second[i] = weight;
  }
  // Symmetric elimination of the two bands below the diagonal, then back substitution.
  Numbers trend(values.begin(), values.end());
  for (std::size_t i = 0; i + 1 < n; ++i) {
    const double near = first[i] / diagonal[i];
    diagonal[i + 1] -= near * first[i];
    trend[i + 1] -= near * trend[i];
    if (i + 2 == n) break;
    const double far = second[i] / diagonal[i];
    first[i + 1] -= near * second[i];
    diagonal[i + 2] -= far * second[i];
    trend[i + 2] -= far * trend[i];
  }
  for (std::size_t i = n; i-- > 0;) {
    if (i + 1 < n) trend[i] -= first[i] * trend[i + 1];
    if (i + 2 < n) trend[i] -= second[i] * trend[i + 2];
    trend[i] /= diagonal[i];
  }
  return trend;
}

}  // namespace kardia
