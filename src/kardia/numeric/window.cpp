#include "kardia/numeric/window.hpp"

#include <array>
#include <complex>
#include <numbers>

namespace kardia {

Numbers window_weights(Window window, std::size_t length) {
  Numbers weights(length, 1.0);
  if (length < 2 || window == Window::none) return weights;
  constexpr double turn = 2 * std::numbers::pi;
  // MATLAB's hanning has no zero end points.
  const std::size_t skipped = window == Window::hanning ? 1 : 0;
  const double step = turn / real(length - 1 + 2 * skipped);
  // A rotation costs less than a cosine. Each block starts afresh, which keeps it exact.
  std::array<std::complex<double>, 32> rotations{1.0, std::polar(1.0, step)};
  for (std::size_t k = 2; k < rotations.size(); ++k) rotations[k] = rotations[k / 2] * rotations[k - k / 2];
  std::complex<double> start;
  for (std::size_t k = 0; 2 * k < length; ++k) {
    if (k % rotations.size() == 0) start = std::polar(1.0, step * real(k + skipped));
    const std::complex<double> rotation = rotations[k % rotations.size()];
    const double cosine = start.real() * rotation.real() - start.imag() * rotation.imag();
    double weight = 2 * real(k) / real(length - 1);
    if (window == Window::hanning) weight = 0.5 * (1 - cosine);
    if (window == Window::hamming) weight = 0.54 - 0.46 * cosine;
    if (window == Window::blackman) weight = 0.42 - 0.5 * cosine + 0.08 * (2 * cosine * cosine - 1);
    weights[k] = weights[length - 1 - k] = weight;
  }
  return weights;
}

void remove_line(NumberSpan x, Numbers& values) {
  const Line line = fit_line(x, values);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= line.intercept + line.slope * x[i];
}

}  // namespace kardia
