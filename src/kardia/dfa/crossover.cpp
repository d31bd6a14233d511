// The respiratory crossover (Perakakis et al. 2009).
#include "kardia/dfa/dfa.hpp"
#include "kardia/dfa/exponents.hpp"
#include "kardia/hrv/spectrum.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo breathing_hz{"breathing_hz", "Hz", "The breathing rate, as given or estimated."};
constexpr MeasureInfo crossover_beats{"crossover_beats", "beats", "Whole beats in one breath."};
constexpr MeasureInfo alpha_below{"alpha_below", "",
                                  "Exponent from the low end of `dfa.crossover.range` to the crossover."};
constexpr MeasureInfo alpha_above{"alpha_above", "", "Exponent from the next size to the high end."};

// Averaged segments tame the periodogram, in which noise alone raises peaks.
Value estimate_breathing(const SeriesView& series) {
  constexpr Band searched{0.08, 0.5};
  constexpr double flank_hz = 0.06;
  constexpr double peak_hz = 0.025;
  const Spectrum spectrum = estimate_spectrum(series, {.method = SpectrumMethod::welch,
                                                       .points = 2048,
                                                       .detrend = Detrend::linear,
                                                       .segment_s = 64,
                                                       .overlap = 0.75});
  if (const Value power = spectrum.power(searched); !power.known())
    return missing("the breathing rate cannot be estimated: {}", power.note);
  const Numbers& density = spectrum.density;
  const auto [first, last] = spectrum.bins(searched);
  std::size_t best = 0;
  for (std::size_t k = first; k < last; ++k) {
    if (density[k] > density[k - 1] && density[k] >= density[k + 1] &&
        (best == 0 || density[k] > density[best]))
      best = k;
  }
  const double hz = real(best) * spectrum.step_hz;
  const auto level = [&](const Band& band) {
    const auto [from, to] = spectrum.bins(band);
    return mean(NumberSpan(density).subspan(from, to - from));
  };
  // A clear peak stands above both flanks, by more than the scatter that so few segments leave.
  const double needed = 2 + 3 * std::sqrt(64 / series.duration_s());
  if (best == 0 || density[best] < needed * std::sqrt(level({hz - flank_hz, hz - peak_hz}) *
                                                      level({hz + peak_hz, hz + flank_hz}))) {
    return missing("the spectrum has no clear peak from 0.08 to 0.5 Hz; give dfa.crossover.breathing_hz");
  }
  return {hz,
          "the breathing rate was estimated from the spectrum, where a baroreflex peak near 0.1 Hz can be "
          "mistaken for it"};
}

Value breathing_rate(const DfaInput& input) {
  const CrossoverSettings& settings = *input.settings.crossover;
  for (const auto& [condition, hz] : settings.breathing_hz_by_condition)
    if (condition == input.condition) return hz;
  return settings.breathing_hz ? *settings.breathing_hz : estimate_breathing(input.series);
}

Value exponent_between(double low, double high, const DfaInput& input, std::string_view name,
                       const Value& crossover) {
  if (!crossover.known()) return crossover;
  if (high <= low)
    return missing("the crossover at {} beats leaves {} fewer than two sizes; widen dfa.crossover.range",
                   crossover.number, name);
  const ResolvedRange range = resolve_range({static_cast<std::size_t>(low), static_cast<std::size_t>(high)},
                                            input.series.size(), input.settings, name, "dfa.crossover.range");
  if (range.sizes.empty()) return missing("{}", range.problem);
  Value slope = fit_exponent(range.sizes, fluctuation(input.series.length_ms, range.sizes,
                                                      input.settings.boxes, input.settings.order))
                    .slope;
  if (slope.known()) slope.note = crossover.note;
  return slope;
}

}  // namespace

void add_crossover(const DfaInput& input, EpochResult& result) {
  if (!input.settings.crossover) return;
  const Value rate = breathing_rate(input);
  const Value beats(std::floor(1000 / rate.number / mean(input.series.length_ms) + 1e-9), rate.note);
  const double low = real(input.settings.crossover->range[0]);
  const double high = real(input.settings.crossover->range[1]);
  result.add(breathing_hz, rate);
  result.add(crossover_beats, beats);
  result.add(alpha_below,
             exponent_between(low, std::min(beats.number, high), input, alpha_below.name, beats));
  result.add(alpha_above,
             exponent_between(std::max(beats.number + 1, low), high, input, alpha_above.name, beats));
}

}  // namespace kardia
