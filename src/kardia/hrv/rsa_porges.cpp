#include "kardia/hrv/rsa_porges.hpp"

#include <complex>
#include <numbers>

#include "kardia/hrv/resample.hpp"
#include "kardia/numeric/polynomial_trend.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

constexpr double porges_segment_s = 30;
constexpr std::size_t filter_extension = 15;

// For adults these are 2 Hz and 21 points.
double porges_rate_hz(const Band& band) {
  return std::max(2.0, std::exp2(std::ceil(std::log2(band[1] / 0.4))));
}
std::size_t cubic_points_for(const Band& band) {
  const double span_s = 10.5 * 0.12 / band[0];
  return std::max<std::size_t>(7, 2 * static_cast<std::size_t>(span_s * porges_rate_hz(band) / 2 + 1e-9) + 1);
}
std::size_t segment_samples(const Band& band) {
  return static_cast<std::size_t>(porges_segment_s * porges_rate_hz(band));
}

// Each end takes the cubic of the nearest whole window.
Numbers without_moving_cubic(NumberSpan samples, std::size_t cubic_points) {
  // A residual is linear in the window's samples, with the weights that a lone 1 at its place leaves.
  const PolynomialTrend cubic(cubic_points, 3);
  std::vector<Numbers> weights(cubic_points, Numbers(cubic_points));
  for (std::size_t place = 0; place < cubic_points; ++place) {
    weights[place][place] = 1;
    cubic.remove_from(weights[place]);
  }
  Numbers residuals(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const std::size_t first = std::min(i - std::min(i, cubic_points / 2), samples.size() - cubic_points);
    for (std::size_t k = 0; k < cubic_points; ++k)
      residuals[i] += weights[i - first][k] * (samples[first + k] - samples[i]);
  }
  return residuals;
}

// One pass of a second-order Butterworth band-pass, as two sections, by the prewarped bilinear transform.
void pass_breathing_band(Numbers& samples, const Band& band) {
  const double low = std::tan(std::numbers::pi * band[0] / porges_rate_hz(band));
  const double high = std::tan(std::numbers::pi * band[1] / porges_rate_hz(band));
  const std::complex<double> half = std::polar((high - low) / 2, 0.75 * std::numbers::pi);
  const std::complex<double> root = std::sqrt(half * half - low * high);
  // The filter passes no constant, so this starts it in the steady state of the first sample.
  const double first = samples.front();
  for (double& sample : samples) sample -= first;
  for (const std::complex<double> pole : {half + root, half - root}) {
    const double a0 = std::norm(1.0 - pole);
    const double a1 = 2 * (std::norm(pole) - 1) / a0;
    const double a2 = std::norm(1.0 + pole) / a0;
    double next = 0;
    double after_next = 0;
    for (double& sample : samples) {
      const double scaled = (high - low) / a0 * sample;
      sample = scaled + next;
      next = after_next - a1 * sample;
      after_next = -scaled - a2 * sample;
    }
  }
}

Numbers breathing_band(NumberSpan samples, const Band& band) {
  const Numbers z = without_moving_cubic(samples, cubic_points_for(band));
  Numbers extended;
  for (std::size_t k = filter_extension; k > 0; --k) extended.push_back(2 * z.front() - z[k]);
  extended.insert(extended.end(), z.begin(), z.end());
  for (std::size_t k = 1; k <= filter_extension; ++k) extended.push_back(2 * z.back() - z[z.size() - 1 - k]);
  for (int pass = 0; pass < 2; ++pass) {
    pass_breathing_band(extended, band);
    std::reverse(extended.begin(), extended.end());
  }
  return {extended.begin() + filter_extension, extended.end() - filter_extension};
}

std::vector<bool> segments_with_holes(const SeriesView& series, std::size_t segments) {
  std::vector<bool> has_hole(segments);
  const auto segment_at = [&](double time_s) {
    return static_cast<std::size_t>((time_s - series.onset_s[0]) / porges_segment_s);
  };
  for (std::size_t i = 0; i + 1 < series.size(); ++i) {
    if (!is_long_hole_after(series, i)) continue;
    for (std::size_t s = segment_at(series.end_s[i]);
         s < segments && s <= segment_at(series.onset_s[i + 1] - time_slack_s); ++s)
      has_hole[s] = true;
  }
  return has_hole;
}

}  // namespace

double porges_gain(double hz, const Band& band) {
  Numbers wave(4 * segment_samples(band));
  for (std::size_t k = 0; k < wave.size(); ++k)
    wave[k] = std::sin(2 * std::numbers::pi * hz * real(k) / porges_rate_hz(band));
  const Numbers passed = breathing_band(wave, band);
  return 2 * variance(NumberSpan(passed).subspan(wave.size() / 4, wave.size() / 2));
}

Value porges_bohrer(const SeriesView& series, const Band& edges) {
  const std::size_t porges_segment = segment_samples(edges);
  const double size = series.size() < 2 ? 0 : resampled_size(series, porges_rate_hz(edges));
  if (size > real(limits::spectrum_points))
    return missing("the epoch is too long to be resampled; use windows");
  const std::size_t segments = static_cast<std::size_t>(size) / porges_segment;
  if (segments < 2) return if_enough(segments, 2, "whole 30-second segments", {});
  const Numbers samples = resample(series, porges_rate_hz(edges));
  const Numbers band = breathing_band(NumberSpan(samples).first(segments * porges_segment), edges);
  const std::vector<bool> has_hole = segments_with_holes(series, segments);
  Numbers logs;
  for (std::size_t s = 0; s < segments; ++s) {
    if (has_hole[s]) continue;
    const double power = variance(NumberSpan(band).subspan(s * porges_segment, porges_segment));
    if (power <= square(length_slack_ms)) return missing("the intervals do not vary in a 30-second segment");
    logs.push_back(std::log(power));
  }
  return if_enough(
      logs.size(), 2, "30-second segments without a hole of over 3 s",
      {mean(logs), logs.size() == segments ? ""
                                           : fmt::format("{} of {} segments touch a hole, and were skipped",
                                                         segments - logs.size(), segments)});
}

}  // namespace kardia
