#include "kardia/numeric/window.hpp"

#include <cmath>
#include <numbers>

namespace kardia {

Numbers window_weights(Window window, std::size_t length) {
  Numbers weights(length, 1.0);
  if (length < 2 || window == Window::none) return weights;
  constexpr double turn = 2 * std::numbers::pi;
  for (std::size_t k = 0; 2 * k < length; ++k) {
    const double position = real(k) / real(length - 1);
    double weight = 2 * position;
    if (window == Window::hanning) {
      weight = 0.5 * (1 - std::cos(turn * real(k + 1) / real(length + 1)));  // MATLAB's: no zero end points
    } else if (window == Window::hamming) {
      weight = 0.54 - 0.46 * std::cos(turn * position);
    } else if (window == Window::blackman) {
      weight = 0.42 - 0.5 * std::cos(turn * position) + 0.08 * std::cos(2 * turn * position);
    }
    weights[k] = weights[length - 1 - k] = weight;
  }
  return weights;
}

void remove_line(NumberSpan x, Numbers& values) {
  const Line line = fit_line(x, values);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= line.intercept + line.slope * x[i];
}

}  // namespace kardia
