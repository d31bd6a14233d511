#include "kardia/hrv/live_signal.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "kardia/hrv/resample.hpp"
#include "kardia/numeric/gaussian_filter.hpp"
#include "kardia/numeric/vectorised.hpp"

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

// The samples less the straight lines from each knot to the next, under their weights.
Numbers weighted_offsets(NumberSpan samples, NumberSpan weights, NumberSpan levels, std::size_t step) {
  Numbers offsets(samples.size());
  vectorised([=, out = offsets.data()] {
    for (std::size_t knot = 0, start = 0; start < samples.size(); ++knot, start += step) {
      const double level = levels[knot];
      const double rise = (levels[knot + 1] - level) / real(step);
      const auto offset = [=](std::size_t k, double position) {
        return weights[k] * (samples[k] - (level + position * rise));
      };
      const std::size_t end = std::min(start + step, samples.size());
      // Whole vectors, even past the next knot, which then overwrites what is wrong.
      std::size_t k = start;
      for (std::array<double, 8> some{}; k < end && k + some.size() <= samples.size(); k += some.size()) {
        const double position = real(static_cast<std::int64_t>(k - start));
        for (int lane = 0; lane < 8; ++lane) some[lane] = offset(k + lane, position + lane);
        std::copy(some.begin(), some.end(), out + k);
      }
      for (; k < end; ++k) out[k] = offset(k, real(k - start));
    }
  });
  return offsets;
}

}  // namespace

LiveSignal::LiveSignal(const SeriesView& series, double rate_hz)
    : rate_hz_(rate_hz), samples_(resample(series, rate_hz)), weights_(samples_.size(), 1.0) {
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
    holes_.push_back({static_cast<std::size_t>(first_dead), static_cast<std::size_t>(last_dead) + 1});
    taper_from(first_dead, -1, rate_hz, weights_);
    taper_from(last_dead, 1, rate_hz, weights_);
  }
}

Numbers LiveSignal::about_mean() const {
  const double level = sum_under_squared_weights(samples_, weights_) / sum_of_squares(weights_);
  Numbers result = samples_;
  for (std::size_t k = 0; k < result.size(); ++k) result[k] = weights_[k] * (result[k] - level);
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

Numbers LiveSignal::live_counts(std::size_t step) const {
  // In whole numbers first, so that a knot inside a hole has exactly 0.
  Numbers shares(samples_.size() / step + 2, square(real(step)));
  const auto take_off = [&](std::size_t first, std::size_t end) {
    for (std::size_t knot = first / step; knot * step < end; ++knot) {
      const std::size_t from = std::max(first, knot * step) - knot * step;
      const std::size_t to = std::min(end - knot * step, step);
      const std::size_t passed_on = (to - from) * (from + to - 1) / 2;
      shares[knot] -= real((to - from) * step - passed_on);
      if (knot + 1 < shares.size()) shares[knot + 1] -= real(passed_on);
    }
  };
  shares.front() = real(step * (step + 1) / 2);
  for (const Hole& hole : holes_) take_off(hole.first, hole.end);
  take_off(samples_.size(), shares.size() * step);
  for (double& share : shares) share /= real(step);
  return shares;
}

Numbers LiveSignal::about_moving_mean(double sigma_s) const {
  // The mean is smooth, so it is taken at knots a quarter of sigma apart. Sharing each sample between two
  // knots, and interpolating back, widen the Gaussian by a known variance, which is taken off beforehand.
  const double sigma = sigma_s * rate_hz_;
  const std::size_t step = std::max<std::size_t>(1, static_cast<std::size_t>(sigma / 4));
  const double sigma_in_knots = std::sqrt(square(sigma) - (square(real(step)) - 1) / 3) / real(step);
  Numbers levels = gaussian_sums(knot_sums(samples_, step), sigma_in_knots);
  const Numbers counts = gaussian_sums(live_counts(step), sigma_in_knots);
  for (std::size_t knot = 0; knot < levels.size(); ++knot)
    levels[knot] = counts[knot] > 0 ? levels[knot] / counts[knot] : 0;
  return weighted_offsets(samples_, weights_, levels, step);
}

}  // namespace kardia
