// Exponents of the series without its breathing peak (after Tan et al. 2009).
#include "kardia/dfa/breathing_rate.hpp"
#include "kardia/dfa/exponents.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/dfa/stationarity.hpp"
#include "kardia/numeric/fourier.hpp"

namespace kardia {
namespace {

struct WithoutBreathingSettings {
  BreathingRate breathing;
  double half_width_hz = 0.03;
};

constexpr MeasureInfo exponent_without_breathing{"RANGE_without_breathing", "{} without breathing", "",
                                                 "The exponent after the breathing peak is levelled."};
constexpr MeasureInfo fractal_model_without_breathing{
    "fractal_model_without_breathing", "Fit of the fractal model without breathing", "",
    "With `dfa.stationarity`: `fractal_model` of that series."};
constexpr std::string_view rate_setting = "dfa.without_breathing.breathing_hz";

struct LevelledSeries {
  Numbers values;
  std::string note;  // without values, the reason
};

LevelledSeries level_breathing(NumberSpan lengths, const Value& rate, double half_width_hz) {
  if (!rate.known()) return {.note = rate.note};
  if (lengths.size() < 2) return {.note = "the epoch has too few intervals"};
  const double step_hz = 1000 / (mean(lengths) * real(lengths.size()));
  if (rate.number > step_hz * real(lengths.size()) / 2)
    return {.note = fmt::format("breathing at {:.3g} Hz is faster than half the heart rate", rate.number)};
  Complexes bins = real_dft(centred(lengths), lengths.size());
  Indices peak;
  Numbers flanks;
  for (std::size_t k = 1; k < bins.size(); ++k) {
    const double distance = std::abs(real(k) * step_hz - rate.number) / half_width_hz;
    if (distance <= 1 + 1e-9)
      peak.push_back(k);
    else if (distance <= 2 + 1e-9)
      flanks.push_back(std::norm(bins[k]));
  }
  if (peak.empty() || flanks.empty())
    return {.note =
                "the epoch is too short to tell the breathing peak from its flanks; lengthen it, or raise "
                "dfa.without_breathing.half_width_hz"};
  const double level = mean(flanks);
  for (const std::size_t k : peak)
    if (std::norm(bins[k]) > level) bins[k] *= std::sqrt(level / std::norm(bins[k]));
  Numbers values = inverse_real_dft(bins, lengths.size());
  for (double& value : values) value /= real(lengths.size());
  return {.values = std::move(values), .note = rate.note};
}

void add_without_breathing(const DfaInput& input, const WithoutBreathingSettings& settings,
                           EpochResult& result) {
  const LevelledSeries levelled =
      level_breathing(input.series.length_ms, breathing_rate(rate_setting, settings.breathing, input),
                      settings.half_width_hz);
  const auto noted = [&](const Value& value) {
    if (levelled.values.empty()) return Value(no_value, levelled.note);
    return value.known() ? Value(value.number, levelled.note) : value;
  };
  const ExponentFitter fitter(input.settings, levelled.values.size());
  const std::vector<Exponent> exponents = fitter.fit(fitter.fluctuations(levelled.values));
  for (std::size_t i = 0; i < exponents.size(); ++i)
    result.add(exponent_without_breathing, noted(exponents[i].slope), input.settings.ranges[i].first);
  if (input.settings.switches.contains("stationarity"))
    result.add(fractal_model_without_breathing, noted(fits_fractal_model(levelled.values)));
}

void describe_without_breathing(const WithoutBreathingSettings& settings, MethodsText& text) {
  text.say(
      "Exponents were fitted again after the power within {} Hz of the breathing rate, {}, had been lowered "
      "to that of its flanks (after {}).",
      settings.half_width_hz, breathing_rate_phrase(settings.breathing, text), text.cite(tan_2009));
}

void check_without_breathing(const WithoutBreathingSettings& settings, const DfaSettings& /*dfa*/,
                             const SettingsCheck& context) {
  check_breathing_rate(rate_setting, settings.breathing, context);
}

}  // namespace

DfaFamily without_breathing_family() {
  using namespace codec;
  using S = WithoutBreathingSettings;
  return SwitchedDfaFamily<S>{.key = "without_breathing",
                              .help = "The exponents again, without the breathing component.",
                              .settings = {field("breathing_hz", &S::breathing, declare_breathing_rate(),
                                                 "The breathing rate, as for `dfa.crossover`."),
                                           field("half_width_hz", &S::half_width_hz, number(0.001, 1),
                                                 "How far the peak reaches on either side of that rate.")},
                              .measure = add_without_breathing,
                              .describe = describe_without_breathing,
                              .check = check_without_breathing};
}

}  // namespace kardia
