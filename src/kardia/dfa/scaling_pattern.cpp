// The local slope of log F, tracked by an alpha-beta filter (Echeverría et al. 2003).
#include "kardia/dfa/dfa.hpp"
#include "kardia/dfa/exponents.hpp"
#include "kardia/numeric/interpolation.hpp"

namespace kardia {
namespace {

Curve track_slope(NumberSpan log_size, NumberSpan log_fluctuation, const PatternSettings& settings) {
  const auto steps = static_cast<std::size_t>((log_size.back() - log_size.front()) / settings.delta + 1e-9);
  Curve pattern;
  double level = log_fluctuation.front();
  double slope = 0;
  for (std::size_t step = 1; step <= steps; ++step) {
    const double at = log_size.front() + real(step) * settings.delta;
    const double j = real(std::min(step + 1, settings.q));
    const double prediction = level + slope * settings.delta;
    const double error = interpolate_linear(log_size, log_fluctuation, at) - prediction;
    level = prediction + error * 2 * (2 * j - 1) / (j * (j + 1));
    slope += error * 6 / (j * (j + 1) * settings.delta);
    if (step % 10 == 0) {
      pattern.x.push_back(at);
      pattern.y.push_back(slope);
    }
  }
  return pattern;
}

Curve scaling_pattern(const DfaInput& input) {
  const PatternSettings& settings = *input.settings.pattern;
  const std::size_t high = std::max(std::min(settings.high, input.series.size() / 4), settings.low + 1);
  const ResolvedRange range =
      resolve_range({.low = settings.low, .high = high, .per_decade = settings.per_decade},
                    input.series.size(), input.settings, "the pattern", "dfa.pattern");
  if (range.sizes.empty()) return {.note = range.problem};
  Numbers log_fluctuation =
      fluctuation(input.series.length_ms, range.sizes, input.settings.boxes, input.settings.order);
  if (const Value slope = fit_exponent(range.sizes, log_fluctuation).slope; !slope.known())
    return {.note = slope.note};
  Numbers log_size(range.sizes.begin(), range.sizes.end());
  for (Numbers* values : {&log_size, &log_fluctuation})
    for (double& value : *values) value = std::log10(value);
  return track_slope(log_size, log_fluctuation, settings);
}

}  // namespace

void add_scaling_pattern(const DfaInput& input, EpochResult& result) {
  if (input.settings.pattern && result.keeps_curves) result.scaling_pattern = scaling_pattern(input);
}

}  // namespace kardia
