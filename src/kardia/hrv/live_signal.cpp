#include "kardia/hrv/live_signal.hpp"

#include <cmath>
#include <numbers>

#include "kardia/hrv/resample.hpp"
#include "kardia/numeric/gaussian_filter.hpp"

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

}  // namespace

LiveSignal::LiveSignal(const SeriesView& series, double rate_hz)
    : rate_hz_(rate_hz),
      samples_(resample(series, rate_hz)),
      weights_(samples_.size(), 1.0),
      is_live_(samples_.size(), 1) {
  const double centre = mean(samples_);
  for (double& sample : samples_) sample -= centre;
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
    std::fill(samples_.begin() + first_dead, samples_.begin() + last_dead + 1, 0.0);
    std::fill(is_live_.begin() + first_dead, is_live_.begin() + last_dead + 1, 0);
    taper_from(first_dead, -1, rate_hz, weights_);
    taper_from(last_dead, 1, rate_hz, weights_);
  }
}

Numbers LiveSignal::about_mean() const {
  Numbers result(samples_.size());
  for (std::size_t k = 0; k < result.size(); ++k) result[k] = square(weights_[k]) * samples_[k];
  const double level = mean(result) * real(result.size()) / sum_of_squares(weights_);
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
  Numbers onward(step);  // the next knot's share of each sample after a knot
  for (std::size_t j = 0; j < step; ++j) onward[j] = real(j) / real(step);
  Numbers sums(samples_.size() / step + 2);
  Numbers counts(sums.size());
  for (std::size_t knot = 0, first = 0; first < samples_.size(); ++knot, first += step) {
    double sum = 0;
    double passed_sum = 0;
    std::size_t count = 0;
    std::size_t passed_steps = 0;
    for (std::size_t j = 0; j < std::min(step, samples_.size() - first); ++j) {
      sum += samples_[first + j];
      passed_sum += onward[j] * samples_[first + j];
      count += is_live_[first + j];
      passed_steps += j * is_live_[first + j];
    }
    sums[knot + 1] = passed_sum;
    sums[knot] += sum - passed_sum;
    counts[knot + 1] = real(passed_steps) / real(step);
    counts[knot] += real(count) - counts[knot + 1];
  }
  const double sigma_in_knots = std::sqrt(square(sigma) - (square(real(step)) - 1) / 3) / real(step);
  sums = gaussian_sums(sums, sigma_in_knots);
  counts = gaussian_sums(counts, sigma_in_knots);
  for (std::size_t knot = 0; knot < sums.size(); ++knot)
    sums[knot] = counts[knot] > 0 ? sums[knot] / counts[knot] : 0;
  Numbers result(samples_.size());
  for (std::size_t knot = 0, first = 0; first < samples_.size(); ++knot, first += step) {
    const double level = sums[knot];
    const double rise = sums[knot + 1] - level;
    for (std::size_t j = 0; j < std::min(step, samples_.size() - first); ++j)
      result[first + j] = weights_[first + j] * (samples_[first + j] - level - onward[j] * rise);
  }
  return result;
}

}  // namespace kardia
