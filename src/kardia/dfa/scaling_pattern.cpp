// The local slope of log F, tracked by an alpha-beta filter (Echeverría et al. 2003).
#include "kardia/dfa/box_range.hpp"
#include "kardia/dfa/exponents.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/numeric/interpolation.hpp"

namespace kardia {
namespace {

struct PatternSettings {
  std::size_t low = 4, high = 10000;
  double per_decade = 50;
  double delta = 0.001;
  std::size_t q = 500;
};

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

Curve scaling_pattern(const DfaInput& input, const PatternSettings& settings) {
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

void add_scaling_pattern(const DfaInput& input, const PatternSettings& settings, EpochResult& result) {
  if (result.keeps_curves) result.curves["scaling_pattern"] = scaling_pattern(input, settings);
}

constexpr Work echeverria{
    "Echeverría et al., 2003",
    "Echeverría JC, Woolfson MS, Crowe JA, Hayes-Gill BR, Croaker GDH, Vyas H (2003). Interpretation of "
    "heart rate variability via detrended fluctuation analysis and αβ filter. Chaos 13:467–475."};

void describe_pattern(const PatternSettings& settings, MethodsText& text) {
  text.say("The scaling pattern was tracked by an αβ filter (δ = {}, Q = {}; {}).", settings.delta,
           settings.q, text.cite(echeverria));
}

void check_pattern(const PatternSettings& settings, const DfaSettings& dfa, const SettingsCheck& context) {
  check_box_range("dfa.pattern",
                  {.low = settings.low, .high = settings.high, .per_decade = settings.per_decade}, dfa,
                  context.problems);
}

}  // namespace

DfaFamily scaling_pattern_family() {
  using namespace codec;
  using S = PatternSettings;
  return SwitchedDfaFamily<S>{
      .key = "pattern",
      .help = "The scaling pattern, which is the local slope of log F at every box size.",
      .settings = {field("low", &S::low, declare_box_size(), "The smallest box."),
                   field("high", &S::high, declare_box_size(),
                         "The largest box, or a quarter of the beats if that is less."),
                   field("per_decade", &S::per_decade, declare_per_decade(),
                         "The number of box sizes for each tenfold increase."),
                   field("delta", &S::delta, number(1e-4, 0.1), "The step of the filter's grid, in log10 n."),
                   field("q", &S::q, whole(2, 1'000'000), "The filter's memory, in steps.")},
      .measure = add_scaling_pattern,
      .describe = describe_pattern,
      .check = check_pattern};
}

}  // namespace kardia
