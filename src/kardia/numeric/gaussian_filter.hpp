// Sums under a Gaussian, and the slow end of a spectrum, which they make cheap.
#pragma once

#include "kardia/numeric/summary.hpp"

namespace kardia {

// The values, weighted by exp(-d^2 / 2 sigma^2) at the distance d, and summed about every one of them.
Numbers gaussian_sums(NumberSpan values, double sigma);
// Knots lie `step` values apart, up to one past the end. Each value is shared between the two about it.
Numbers knot_sums(NumberSpan values, std::size_t step);
// The first `bins` of squared_dft, to about 1e-8 of the largest amplitude. The values fit in `points`.
Numbers slow_squared_dft(NumberSpan values, std::size_t points, std::size_t bins);

}  // namespace kardia
