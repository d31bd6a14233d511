#include "kardia/numeric/gaussian_filter.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "kardia/numeric/fourier.hpp"
#include "kardia/numeric/kernels.hpp"

namespace kardia {
namespace {

std::size_t gaussian_reach(double sigma) { return static_cast<std::size_t>(6 * sigma); }

// Sum i is about the position i stride - lead. Beyond either end the values are 0.
Numbers strided_gaussian_sums(NumberSpan values, double sigma, std::size_t lead, std::size_t stride,
                              std::size_t count) {
  const std::size_t reach = gaussian_reach(sigma);
  Numbers weights((2 * reach / kernel_lanes + 1) * kernel_lanes);
  for (std::size_t d = 0; d <= reach; ++d)
    weights[reach + d] = weights[reach - d] = std::exp(-square(real(d) / sigma) / 2);
  Numbers sums(count);
  // Only the sums that reach past an end need a padded copy.
  const auto add_padded = [&](std::size_t first, std::size_t last) {
    Numbers padded((last - first) * stride + weights.size());
    for (std::size_t k = 0; k < padded.size(); ++k)
      if (const std::size_t at = first * stride + k - lead - reach; at < values.size())
        padded[k] = values[at];
    best_kernels().weighted_sums(padded.data(), stride, weights,
                                 std::span(sums).subspan(first, last - first));
  };
  const std::size_t inner = std::min(count, (lead + reach) / stride + 1);
  const std::size_t outer =
      std::clamp((values.size() - std::min(values.size(), weights.size())) / stride, inner, count);
  add_padded(0, inner);
  if (inner < outer)
    best_kernels().weighted_sums(&values[inner * stride - lead - reach], stride, weights,
                                 std::span(sums).subspan(inner, outer - inner));
  add_padded(outer, count);
  return sums;
}

}  // namespace

Numbers gaussian_sums(NumberSpan values, double sigma) {
  return strided_gaussian_sums(values, sigma, /*lead=*/0, /*stride=*/1, values.size());
}

// Smooths, keeps every few values, and divides the smoothing's gain out again. With the wanted bins below a
// sixth of the new rate, this Gaussian weakens whatever would alias into them by 1e-8.
Numbers slow_squared_dft(NumberSpan values, std::size_t points, std::size_t bins) {
  const std::size_t stride = std::bit_floor(points / (6 * bins + 1));
  const bool pays = stride >= 4 && points % stride == 0;
  if (!pays) {
    Numbers power = squared_dft(values, points);
    power.resize(bins);
    return power;
  }
  const double sigma = 1.2 * real(stride);
  const std::size_t reach = gaussian_reach(sigma);
  Numbers thinned =
      strided_gaussian_sums(values, sigma, reach, stride, (values.size() + 2 * reach) / stride + 1);
  // The transform is periodic, so what the smoothing spreads past the end belongs to the start.
  for (std::size_t i = points / stride; i < thinned.size(); ++i) thinned[i % (points / stride)] += thinned[i];
  Numbers power = squared_dft(thinned, points / stride);
  power.resize(bins);
  const double level = square(real(stride) / sigma) / (2 * std::numbers::pi);
  for (std::size_t k = 0; k < bins; ++k)
    power[k] *= level * std::exp(square(2 * std::numbers::pi * sigma * real(k) / real(points)));
  return power;
}

}  // namespace kardia
