#include "kardia/numeric/gaussian_filter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "kardia/numeric/fourier.hpp"
#include "kardia/numeric/kernels.hpp"
#include "kardia/numeric/vectorised.hpp"

namespace kardia {
namespace {

std::size_t gaussian_reach(double sigma) { return static_cast<std::size_t>(6 * sigma); }

Numbers gaussian_weights(double sigma) {
  const std::size_t reach = gaussian_reach(sigma);
  Numbers weights(2 * reach + 1);
  for (std::size_t d = 0; d <= reach; ++d)
    weights[reach + d] = weights[reach - d] = std::exp(-square(real(d) / sigma) / 2);
  return weights;
}

// Sum i is about the position i stride - lead. Beyond either end the values are 0.
Numbers strided_sums(NumberSpan values, Numbers weights, std::size_t lead, std::size_t stride,
                     std::size_t count) {
  const std::size_t reach = weights.size() / 2;
  weights.resize((weights.size() / kernel_lanes + 1) * kernel_lanes);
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
  constexpr std::size_t together = 32;
  const Numbers weights = gaussian_weights(sigma);
  const std::size_t reach = weights.size() / 2;
  Numbers sums(values.size() + weights.size() + together);
  std::copy(values.begin(), values.end(), &sums[reach]);
  // In place: a sum replaces the first value that it covers, which no later sum needs.
  vectorised([count = values.size(), weights = NumberSpan(weights), reach, data = sums.data()] {
    for (double* at = data; at < data + count; at += together) {
      std::array<double, together> totals{};
      for (std::size_t i = 0; i < together; ++i) totals[i] = at[i + reach];
      for (std::size_t k = 0; k < reach; ++k)
        for (std::size_t i = 0; i < together; ++i)
          totals[i] += weights[k] * (at[i + k] + at[i + 2 * reach - k]);
      for (std::size_t i = 0; i < together; ++i) at[i] = totals[i];
    }
  });
  sums.resize(values.size());
  return sums;
}

Numbers knot_sums(NumberSpan values, std::size_t step) {
  Numbers weights(2 * step - 1);
  for (std::size_t d = 0; d < step; ++d)
    weights[step - 1 + d] = weights[step - 1 - d] = 1 - real(d) / real(step);
  return strided_sums(values, std::move(weights), /*lead=*/0, step, values.size() / step + 2);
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
      strided_sums(values, gaussian_weights(sigma), reach, stride, (values.size() + 2 * reach) / stride + 1);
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
