#include "kardia/numeric/noise.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "kardia/numeric/fourier.hpp"

namespace kardia {
namespace {

// A stationary Gaussian series whose DFT bins have these expected magnitudes.
Numbers synthesise(NumberSpan amplitudes, std::size_t count, Seed seed) {
  const std::size_t half = amplitudes.size() - 1;
  const Numbers normal = draw_normal(seed, 2 * half);
  Complexes bins(half + 1);
  bins.front() = amplitudes.front() * normal[0];
  bins.back() = amplitudes.back() * normal[1];
  for (std::size_t k = 1; k < half; ++k)
    bins[k] = amplitudes[k] * std::sqrt(0.5) * std::complex(normal[2 * k], normal[2 * k + 1]);
  Numbers series = inverse_real_dft(bins, 2 * half);
  series.resize(count);
  return series;
}

// Written with expm1, since the textbook's three powers cancel at long lags.
double fractional_covariance(double hurst, std::size_t lag) {
  if (lag == 0) return 1;
  const auto change = [&](double step) { return std::expm1(2 * hurst * std::log1p(step / real(lag))); };
  return std::pow(real(lag), 2 * hurst) * (change(1) + change(-1)) / 2;
}

}  // namespace

FractionalNoise::FractionalNoise(double alpha, std::size_t count) : count_(count), summed_(alpha > 1) {
  const std::size_t half = std::bit_ceil(count);
  Numbers circle(2 * half);
  for (std::size_t lag = 0; lag <= half; ++lag)
    circle[lag] = circle[(2 * half - lag) % (2 * half)] =
        fractional_covariance(summed_ ? alpha - 1 : alpha, lag);
  for (const auto& eigenvalue : real_dft(circle, circle.size()))
    amplitudes_.push_back(std::sqrt(std::max(eigenvalue.real(), 0.0) / real(circle.size())));
}

Numbers FractionalNoise::draw(Seed seed) const {
  Numbers series = synthesise(amplitudes_, count_, seed);
  if (summed_) std::partial_sum(series.begin(), series.end(), series.begin());
  return series;
}

Numbers power_law_noise(double alpha, std::size_t count, Seed seed) {
  // At least twice as long as needed, so that the series does not end where it began.
  Numbers amplitudes(std::bit_ceil(count) + 1);
  for (std::size_t k = 1; k < amplitudes.size(); ++k) amplitudes[k] = std::pow(real(k), 0.5 - alpha);
  return synthesise(amplitudes, count, seed);
}

}  // namespace kardia
