// Transforms of unevenly spaced samples, by Gaussian gridding (Greengard and Lee 2004).
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "kardia/numeric/fourier.hpp"

namespace kardia {

Complexes uneven_dft(NumberSpan cycles, NumberSpan values, std::size_t bins) {
  using std::numbers::pi;
  // On a grid twice as fine as needed, this width balances the kernel's cut tails against aliasing.
  constexpr std::size_t reach = 13;
  constexpr double sharpness = 0.75 * pi / reach;
  const std::size_t cells = std::bit_ceil(std::max<std::size_t>(4 * bins, 64));
  std::array<double, 2 * reach> bell{};
  for (std::size_t m = 0; m < bell.size(); ++m)
    bell[m] = std::exp(-sharpness * square(real(m) - real(reach - 1)));
  Numbers grid(cells);
  for (std::size_t j = 0; j < values.size(); ++j) {
    const double position = (cycles[j] - std::floor(cycles[j])) * real(cells);
    const auto cell = static_cast<std::size_t>(position);
    const double offset = position - real(cell);
    const double growth = std::exp(2 * sharpness * offset);
    double weight = values[j] * std::exp(-sharpness * offset * (offset + 2 * real(reach - 1)));
    for (std::size_t m = 0; m < bell.size(); ++m) {
      grid[(cell + cells + m - (reach - 1)) & (cells - 1)] += weight * bell[m];
      weight *= growth;
    }
  }
  Complexes sums = real_dft(grid, cells);
  sums.resize(bins);
  for (std::size_t k = 0; k < bins; ++k)
    sums[k] *= std::sqrt(sharpness / pi) * std::exp(square(pi * real(k) / real(cells)) / sharpness);
  return sums;
}

Numbers lomb_scargle(NumberSpan time_s, NumberSpan values, double step_hz, std::size_t bins) {
  Numbers cycles(time_s.size());
  for (std::size_t j = 0; j < cycles.size(); ++j) cycles[j] = (time_s[j] - time_s[0]) * step_hz;
  const Complexes signal = uneven_dft(cycles, values, bins);
  for (double& cycle : cycles) cycle *= 2;
  const Complexes sampling = uneven_dft(cycles, Numbers(cycles.size(), 1.0), bins);
  const double n = real(values.size());
  Numbers power(bins);
  for (std::size_t k = 0; k < bins; ++k) {
    // Turning by Lomb's time offset makes the sine and the cosine orthogonal on these samples.
    const std::complex<double> turned = signal[k] * std::polar(1.0, -std::arg(sampling[k]) / 2);
    const double imbalance = std::abs(sampling[k]);
    power[k] = square(turned.real()) / (n + imbalance);
    if (n - imbalance > 1e-8 * n) power[k] += square(turned.imag()) / (n - imbalance);
  }
  return power;
}

}  // namespace kardia
