#include "kardia/dfa/breathing_rate.hpp"

#include "kardia/hrv/spectrum.hpp"
#include "kardia/settings/codec_custom.hpp"

namespace kardia {
namespace {

// Averaged segments tame the periodogram, in which noise alone raises peaks.
Value estimate_breathing(const SeriesView& series, double pace, std::string_view place) {
  const Band searched{0.08 * pace, 0.5 * pace};
  const double flank_hz = 0.06 * pace;
  const double peak_hz = 0.025 * pace;
  const Spectrum spectrum = estimate_smooth_spectrum(series, {.method = SpectrumMethod::welch,
                                                              .rate_hz = 2 * pace,
                                                              .points = 2048,
                                                              .detrend = Detrend::linear,
                                                              .segment_s = 64 / pace,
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
  const double needed = 2 + 3 * std::sqrt(64 / pace / spectrum.epoch_s);
  if (best == 0 || density[best] < needed * std::sqrt(level({hz - flank_hz, hz - peak_hz}) *
                                                      level({hz + peak_hz, hz + flank_hz}))) {
    return missing("the spectrum has no clear peak from {:.3g} to {:.3g} Hz; give {}", searched[0],
                   searched[1], place);
  }
  return {hz,
          "the breathing rate was estimated from the spectrum, where a baroreflex peak near 0.1 Hz can be "
          "mistaken for it"};
}

}  // namespace

codec::Codec<BreathingRate> declare_breathing_rate() {
  using namespace codec;
  const auto rate = nullable(number(0.001, 20), "auto");
  const auto by_condition = named(number(0.001, 20));
  return custom<BreathingRate>(
      [=](const Json& json, BreathingRate& given, const Place& place) {
        if (json.is_object())
          read_value(by_condition, json, given.hz_by_condition, place);
        else
          read_value(rate, json, given.hz, place);
      },
      [=](const BreathingRate& given) {
        return given.hz_by_condition.empty() ? write_value(rate, given.hz)
                                             : write_value(by_condition, given.hz_by_condition);
      },
      [=] {
        return any_of({schema_of(rate), schema_of(by_condition)});
      });
}

void check_breathing_rate(std::string_view place, const BreathingRate& rate, const SettingsCheck& context) {
  for (const auto& [name, hz] : rate.hz_by_condition) {
    if (!contains(context.conditions, name))
      context.problems.add("{}.{} is no epoch{}", place, name, suggest(name, context.conditions));
  }
}

Value breathing_rate(std::string_view place, const BreathingRate& given, const DfaInput& input) {
  for (const auto& [condition, hz] : given.hz_by_condition)
    if (condition == input.condition) return hz;
  if (given.hz) return *given.hz;
  return input.measured_breathing_hz.known() ? input.measured_breathing_hz
                                             : estimate_breathing(input.series, input.breathing_pace, place);
}

std::string breathing_rate_phrase(const BreathingRate& given, const MethodsText& text) {
  if (given.hz) return fmt::format("at {} Hz", *given.hz);
  const auto measured = text.uses(with_breaths);
  std::string_view source =
      "measured in the respiration signal where there was one, and otherwise estimated from the spectrum";
  if (measured == 0U) source = "estimated from the spectrum";
  if (measured > 0U && text.uses(without_breaths) == 0U) source = "measured in the respiration signal";
  return fmt::format("{}{}", given.hz_by_condition.empty() ? "" : "given by condition, or else ", source);
}

}  // namespace kardia
