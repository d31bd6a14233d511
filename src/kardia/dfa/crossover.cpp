// The respiratory crossover (Perakakis et al. 2009).
#include "kardia/dfa/box_range.hpp"
#include "kardia/dfa/breathing_rate.hpp"
#include "kardia/dfa/exponents.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/epochs/breathing.hpp"

namespace kardia {
namespace {

struct CrossoverSettings {
  BreathingRate breathing;
  std::array<std::size_t, 2> range{4, 16};
};

constexpr MeasureInfo crossover_beats{"crossover_beats", "Crossover", "beats",
                                      "The number of whole beats in one breath."};
constexpr MeasureInfo alpha_below{"alpha_below", "α below the crossover", "",
                                  "The exponent for boxes up to one breath, from the low end of "
                                  "`dfa.crossover.range` to `crossover_beats`."};
constexpr MeasureInfo alpha_above{
    "alpha_above", "α above the crossover", "",
    "The exponent for boxes longer than one breath, up to the high end of `dfa.crossover.range`."};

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

void add_crossover(const DfaInput& input, const CrossoverSettings& settings, EpochResult& result) {
  const Value rate = breathing_rate("dfa.crossover.breathing_hz", settings.breathing, input);
  const Value beats(std::floor(1000 / rate.number / mean(input.series.length_ms) + 1e-9), rate.note);
  const double low = real(settings.range[0]);
  const double high = real(settings.range[1]);
  result.add(breathing_hz, rate);
  result.add(crossover_beats, beats);
  result.add(alpha_below,
             exponent_between(low, std::min(beats.number, high), input, alpha_below.name, beats));
  result.add(alpha_above,
             exponent_between(std::max(beats.number + 1, low), high, input, alpha_above.name, beats));
}

constexpr Work perakakis{
    "Perakakis et al., 2009",
    "Perakakis P, Taylor M, Martinez-Nieto E, Revithi I, Vila J (2009). Breathing frequency bias in fractal "
    "analysis of heart rate variability. Biological Psychology 82:82–88."};

void describe_crossover(const CrossoverSettings& settings, MethodsText& text) {
  text.say("Between {} and {} beats, exponents were fitted below and above the breathing period, {} ({}).",
           settings.range[0], settings.range[1], breathing_rate_phrase(settings.breathing, text),
           text.cite(perakakis));
}

void check_crossover(const CrossoverSettings& settings, const DfaSettings& dfa,
                     const SettingsCheck& context) {
  check_box_range("dfa.crossover.range", {.low = settings.range[0], .high = settings.range[1]}, dfa,
                  context.problems);
  check_breathing_rate("dfa.crossover.breathing_hz", settings.breathing, context);
}

}  // namespace

DfaFamily crossover_family() {
  using namespace codec;
  using S = CrossoverSettings;
  return SwitchedDfaFamily<S>{
      .key = "crossover",
      .help = "Separate exponents for boxes that are shorter and longer than one breath.",
      .settings = {field("breathing_hz", &S::breathing, declare_breathing_rate(),
                         "The breathing rate in Hz. Give one number, or a number for each condition. With "
                         "`auto`, it is measured in the respiration channel if there is one, and otherwise "
                         "estimated from the spectrum."),
                   field("range", &S::range, pair(whole(4, 10'000)),
                         "The box sizes that the crossover divides.")},
      .measure = add_crossover,
      .describe = describe_crossover,
      .check = check_crossover};
}

}  // namespace kardia
