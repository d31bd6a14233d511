#include "kardia/hrv/live_signal.hpp"

#include <cmath>
#include <numbers>

#include "kardia/hrv/resample.hpp"

namespace kardia {
namespace {

constexpr double taper_s = 5;

// Lowers the weights on one side of `edge`, which is the nearest sample without weight.
void taper_from(std::ptrdiff_t edge, std::ptrdiff_t direction, double rate_hz, Numbers& weights) {
  for (std::ptrdiff_t d = 0, k = edge; real(d) < taper_s * rate_hz && k >= 0 && k < std::ssize(weights);
       ++d, k += direction) {
    double& weight = weights[static_cast<std::size_t>(k)];
    weight = std::min(weight, square(std::sin(std::numbers::pi / 2 * real(d) / (taper_s * rate_hz))));
  }
}

Numbers gaussian_sums(const Numbers& values, double sigma) {
  const auto reach = static_cast<std::size_t>(6 * sigma);
  Numbers sums(values);
  for (std::size_t d = 1; d <= reach && d < values.size(); ++d) {
    const double weight = std::exp(-square(real(d) / sigma) / 2);
    for (std::size_t i = 0; i + d < values.size(); ++i) sums[i] += weight * values[i + d];
    for (std::size_t i = 0; i + d < values.size(); ++i) sums[i + d] += weight * values[i];
  }
  return sums;
}

}  // namespace

LiveSignal::LiveSignal(const SeriesView& series, double rate_hz)
    : rate_hz_(rate_hz),
      samples_(centred(resample(series, rate_hz))),
      weights_(samples_.size(), 1.0),
      is_live_(samples_.size(), 1) {
  const auto last = std::ssize(samples_) - 1;
  taper_from(0, 1, rate_hz, weights_);
  taper_from(last, -1, rate_hz, weights_);
  for (std::size_t i = 0; i + 1 < series.size(); ++i) {
    if (!is_long_hole_after(series, i)) continue;
    const auto first_dead =
        static_cast<std::ptrdiff_t>(std::floor((series.onset_s[i] - series.onset_s[0]) * rate_hz + 1e-9)) + 1;
    const auto last_dead = std::min(
        last,
        static_cast<std::ptrdiff_t>(std::ceil((series.onset_s[i + 1] - series.onset_s[0]) * rate_hz - 1e-9)) -
            1);
    if (first_dead > last_dead) continue;
    std::fill(weights_.begin() + first_dead, weights_.begin() + last_dead + 1, 0.0);
    std::fill(is_live_.begin() + first_dead, is_live_.begin() + last_dead + 1, 0);
    taper_from(first_dead, -1, rate_hz, weights_);
    taper_from(last_dead, 1, rate_hz, weights_);
  }
}

Numbers LiveSignal::about_mean() const {
  double sum = 0;
  for (std::size_t k = 0; k < samples_.size(); ++k) sum += square(weights_[k]) * samples_[k];
  const double level = sum / sum_of_squares(weights_);
  Numbers result(samples_.size());
  for (std::size_t k = 0; k < result.size(); ++k) result[k] = weights_[k] * (samples_[k] - level);
  return result;
}

Numbers LiveSignal::about_line() const {
  Numbers result = about_mean();
  double centre = 0;
  for (std::size_t k = 0; k < result.size(); ++k) centre += square(weights_[k]) * real(k);
  centre /= sum_of_squares(weights_);
  Numbers ramp(result.size());
  double along = 0;
  for (std::size_t k = 0; k < result.size(); ++k)
    along += result[k] * (ramp[k] = weights_[k] * (real(k) - centre));
  const double slope = along / sum_of_squares(ramp);
  for (std::size_t k = 0; k < result.size(); ++k) result[k] -= slope * ramp[k];
  return result;
}

Numbers LiveSignal::about_moving_mean(double sigma_s) const {
  // The mean is smooth, so it is taken at knots a quarter of sigma apart. Sharing each sample between two
  // knots, and interpolating back, widen the Gaussian by a known variance, which is taken off beforehand.
  const double sigma = sigma_s * rate_hz_;
  const std::size_t step = std::max<std::size_t>(1, static_cast<std::size_t>(sigma / 4));
  const auto for_each_sample = [&](const auto& visit) {
    const double share = 1 / real(step);
    for (std::size_t knot = 0, k = 0; k < samples_.size(); ++knot)
      for (std::size_t j = 0; j < step && k < samples_.size(); ++j, ++k) visit(k, knot, real(j) * share);
  };
  Numbers sums(samples_.size() / step + 2);
  Numbers counts(sums.size());
  for_each_sample([&](std::size_t k, std::size_t knot, double onward) {
    const double live = is_live_[k];
    sums[knot] += live * (1 - onward) * samples_[k];
    sums[knot + 1] += live * onward * samples_[k];
    counts[knot] += live * (1 - onward);
    counts[knot + 1] += live * onward;
  });
  const double sigma_in_knots = std::sqrt(square(sigma) - (square(real(step)) - 1) / 3) / real(step);
  sums = gaussian_sums(sums, sigma_in_knots);
  counts = gaussian_sums(counts, sigma_in_knots);
  for (std::size_t knot = 0; knot < sums.size(); ++knot)
    sums[knot] = counts[knot] > 0 ? sums[knot] / counts[knot] : 0;
  Numbers result(samples_.size());
  for_each_sample([&](std::size_t k, std::size_t knot, double onward) {
    result[k] = weights_[k] * (samples_[k] - sums[knot] - onward * (sums[knot + 1] - sums[knot]));
  });
  return result;
}

}  // namespace kardia
