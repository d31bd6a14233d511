// Declares the settings of HRV and DFA.
#include "kardia/protocol/declarations.hpp"

namespace kardia {
namespace {

using namespace codec;

Codec<SpectrumSettings> declare_spectrum() {
  using S = SpectrumSettings;
  return object<S>({
      field("method", &S::method, choice<SpectrumMethod>({"fft", "ar", "welch", "lomb"}),
            "The estimator. All give ms²/Hz."),
      field("rate_hz", &S::rate_hz, number(0.1, 100),
            "The resampling rate. The spectrum reaches half of it."),
      field("points", &S::points, nullable(whole(16, std::size_t{1} << 22U), "auto"),
            "The length of the transform. Fewer points than samples cut the series short."),
      field("detrend", &S::detrend, choice<Detrend>({"constant", "linear"}),
            "Remove the mean, or the straight line."),
      field("window", &S::window, choice<Window>({"hanning", "hamming", "blackman", "bartlett", "none"}),
            "The taper. `lomb` uses none."),
      field("ar_order", &S::ar_order, whole(1, 200), "For `ar`: the order of the model."),
      field("segment_s", &S::segment_s, number(1, 1e6), "For `welch`: the length of a segment."),
      field("overlap", &S::overlap, number(0, 0.95), "For `welch`: the share by which segments overlap."),
  });
}

Codec<std::size_t> box_size() { return whole(4, limits::beats); }
Codec<double> per_decade() { return number(1, 1000); }

Codec<BoxRange> range_high() {
  return {[](const Json& json, BoxRange& range, const Place& place) {
            if (!json.is_string()) return box_size().read(json, range.high, place);
            const std::string text = json.get<std::string>();
            const double percent =
                text.ends_with('%') ? parse_number(trim(text.substr(0, text.size() - 1))).value_or(0) : 0;
            if (place.expect(percent >= 0.001 && percent <= 25, json,
                             "a box size, or a share of the beats up to the limit of \"25%\""))
              range.high_percent = percent;
          },
          [](const BoxRange& range) {
            return range.high_percent ? Json(fmt::format("{}%", *range.high_percent)) : Json(range.high);
          },
          [] {
            return any_of({box_size().schema(), {{"type", "string"}, {"pattern", "^[0-9.]+ ?%$"}}});
          }};
}

Codec<BoxRange> declare_range() {
  const auto full = object<BoxRange>({
      required(field("low", &BoxRange::low, box_size(), "It is the smallest box.")),
      required(field("high", range_high(), "It is the largest box, or a share of the beats such as `10%`.")),
      field("per_decade", &BoxRange::per_decade, nullable(per_decade()),
            "Log-spaced sizes, in place of every integer."),
  });
  return {[=](const Json& json, BoxRange& range, const Place& place) {
            if (!place.expect(json.is_object() || (json.is_array() && json.size() == 2), json,
                              "[low, high] or an object"))
              return;
            full.read(json.is_array() ? Json{{"low", json[0]}, {"high", json[1]}} : json, range, place);
          },
          [=](const BoxRange& range) {
            return range.per_decade ? full.write(range) : Json::array({range.low, range_high().write(range)});
          },
          [=] {
            return any_of({{{"type", "array"},
                            {"items", Json::array({box_size().schema(), range_high().schema()})},
                            {"minItems", 2},
                            {"maxItems", 2}},
                           full.schema()});
          }};
}

Codec<CrossoverSettings> breathing_rate() {
  const auto rate = nullable(number(0.001, 20), "auto");
  const auto by_condition = named(number(0.001, 20));
  return {[=](const Json& json, CrossoverSettings& crossover, const Place& place) {
            if (json.is_object())
              by_condition.read(json, crossover.breathing_hz_by_condition, place);
            else
              rate.read(json, crossover.breathing_hz, place);
          },
          [=](const CrossoverSettings& crossover) {
            return crossover.breathing_hz_by_condition.empty()
                       ? rate.write(crossover.breathing_hz)
                       : by_condition.write(crossover.breathing_hz_by_condition);
          },
          [=] {
            return any_of({rate.schema(), by_condition.schema()});
          }};
}

Codec<CrossoverSettings> declare_crossover() {
  return object<CrossoverSettings>({
      field("breathing_hz", breathing_rate(),
            "The breathing rate: a number, one for each condition, or estimated from the spectrum."),
      field("range", &CrossoverSettings::range, pair(whole(4, 10'000)),
            "The box sizes that the crossover divides."),
  });
}

Codec<PatternSettings> declare_pattern() {
  using S = PatternSettings;
  return object<S>({
      field("low", &S::low, box_size(), "The smallest box."),
      field("high", &S::high, box_size(), "The largest box, or a quarter of the beats if that is less."),
      field("per_decade", &S::per_decade, per_decade(), "Box sizes a decade."),
      field("delta", &S::delta, number(1e-4, 0.1), "The step of the filter's grid, in log10 n."),
      field("q", &S::q, whole(2, 1'000'000), "The filter's memory, in steps."),
  });
}

Codec<ConfidenceSettings> declare_confidence() {
  using S = ConfidenceSettings;
  return object<S>({
      field("method", &S::method, choice<ConfidenceMethod>({"sieve", "fgn", "residual_shuffle", "published"}),
            "How replicates are made. Only `sieve` comes near its stated coverage."),
      field("replicates", &S::replicates, whole(10, 100'000), "How many."),
      field("level", &S::level, number(0.5, 0.999), "The share of the replicates inside the interval."),
  });
}

}  // namespace

Codec<HrvSettings> declare_hrv() {
  using S = HrvSettings;
  const auto priors =
      object<SmoothnessPriorsSettings>({field("lambda", &SmoothnessPriorsSettings::lambda, number(1, 1e5),
                                              "Larger values remove only slower trends.")});
  const auto entropy = object<EntropySettings>({
      field("dimension", &EntropySettings::dimension, whole(1, 10), "The length of a template."),
      field("tolerance", &EntropySettings::tolerance, above(0, 10), "The radius, in SDs."),
  });
  return object<S>({
      field("nn_threshold_ms", &S::nn_threshold_ms, above(0, 10'000),
            "The threshold of `nn50` and `pnn50`, whose names follow it."),
      field("smoothness_priors", &S::smoothness_priors, stage(priors),
            "Remove the slow trend before all HRV and DFA measures, as Kubios does."),
      field("spectrum", &S::spectrum, stage(declare_spectrum()), "The power spectrum."),
      field("bands", &S::bands, named(pair(number(0, 50)), 100),
            "Each band's edges in Hz, under any name. It replaces the whole set."),
      field("entropy", &S::entropy, stage(entropy), "Sample and approximate entropy."),
  });
}

Codec<DfaSettings> declare_dfa() {
  using S = DfaSettings;
  return object<S>({
      field("ranges", &S::ranges, named(declare_range(), 100),
            "Each exponent's box sizes, under any name. It replaces the whole set."),
      field("boxes", &S::boxes, choice<Boxes>({"both_ends", "forward", "sliding"}),
            "How boxes are laid on the series."),
      field("order", &S::order, whole(1, 4), "The order of the polynomial fitted in each box."),
      field("crossover", &S::crossover, stage(declare_crossover()),
            "Exponents below and above the breathing period."),
      field("pattern", &S::pattern, stage(declare_pattern()), "The local slope of F along all scales."),
      field("from_spectrum", &S::from_spectrum, stage(object<NoOptions>({})),
            "The exponents that the spectrum implies."),
      field("stationarity", &S::stationarity, stage(object<NoOptions>({})),
            "The Priestley–Subba Rao test, and `fractal_model`."),
      field("confidence", &S::confidence, stage(declare_confidence()),
            "A bootstrap interval for each exponent."),
  });
}

}  // namespace kardia
