// Declares the settings that place an analysis in time: epochs, windows and phasic responses.
#include "kardia/core/codec_custom.hpp"
#include "kardia/core/limits.hpp"
#include "kardia/decode/timestamp.hpp"
#include "kardia/protocol/declarations.hpp"

namespace kardia {
namespace {

using namespace codec;

Codec<double> seconds() { return number(-limits::recording_s, limits::recording_s); }

Codec<double> clock_time() {
  return custom<double>(
      [](const Json& json, double& clock_s, const Place& place) {
        const auto time = json.is_string() ? parse_timestamp(json.get<std::string>()) : std::nullopt;
        if (place.expect(time && !time->day && time->possible_days.empty(), json,
                         "a clock time such as \"23:30\""))
          clock_s = *time->clock_s;
      },
      [](double clock_s) { return Json(format_clock(clock_s)); },
      [] {
        return Json{{"type", "string"}, {"pattern", "^[0-9]{1,2}:[0-9]"}};
      });
}

// A value, or one word that sets a flag in its place.
template <class T>
Codec<EpochSettings> value_or_word(std::optional<T> EpochSettings::*member, const Codec<T>& inner,
                                   bool EpochSettings::*is_word, const char* keyword) {
  const auto value = nullable(inner);
  return custom<EpochSettings>(
      [=](const Json& json, EpochSettings& epoch, const Place& place) {
        if (!json.is_string())
          read_value(value, json, epoch.*member, place);
        else
          epoch.*is_word = place.expect(json == keyword, json, "a number or " + quote(keyword));
      },
      [=](const EpochSettings& epoch) {
        return epoch.*is_word ? Json(keyword) : write_value(value, epoch.*member);
      },
      [=] {
        return any_of({schema_of(inner), {{"const", keyword}}, {{"type", "null"}}});
      });
}

Codec<Named<Strings>> conditions() {
  const auto codes = one_or_more(text());
  const auto pooled = named(codes);
  return custom<Named<Strings>>(
      [=](const Json& json, Named<Strings>& value, const Place& place) {
        if (json.is_object()) return read_value(pooled, json, value, place);
        Strings each;
        read_value(list(text()), json.is_array() ? json : Json::array({json}), each, place);
        for (const std::string& code : each) value.push_back({code, {code}});
      },
      [=](const Named<Strings>& value) { return write_value(pooled, value); },
      [=] {
        return any_of({schema_of(pooled), schema_of(codes)});
      });
}

}  // namespace

Codec<EpochSettings> declare_epoch() {
  using S = EpochSettings;
  return object<S>({
      required(field("name", &S::name, text(), "It names the condition in the tables.")),
      field("event", &S::event, nullable(text()),
            "The code that `start` and `end` count from, or `$end` for the last beat. Without one they count "
            "from second 0."),
      field("start", &S::start_s, seconds(), "Seconds from the event."),
      field("end", value_or_word(&S::end_s, seconds(), &S::ends_with_event, "duration"),
            "Seconds from the event, or from `until`; `duration` is the event's own."),
      field("until", &S::until, nullable(text()),
            "The code of the next event, which ends the epoch, or `$end`."),
      field("occurrence", value_or_word(&S::occurrence, whole(1, 1'000'000), &S::all_occurrences, "all"),
            "Which of several occurrences, from 1; `all` averages their measures."),
      field("clock", &S::clock_s, nullable(pair(clock_time())),
            "Two clock times, which may span midnight, in place of the above."),
  });
}

Codec<WindowSettings> declare_windows() {
  using S = WindowSettings;
  return object<S>({
      field("length_s", &S::length_s, nullable(number(1, limits::recording_s)), "The length in seconds."),
      field("step_s", &S::step_s, nullable(number(0.01, limits::recording_s)),
            "The step in seconds. By default, the length."),
      field("length_beats", &S::length_beats, nullable(whole(2, limits::beats)),
            "Or the length in kept intervals."),
      field("step_beats", &S::step_beats, nullable(whole(1, limits::beats)),
            "The step in kept intervals. By default, the length."),
      field("summary", &S::summary, flag(),
            "Add `MEASURE_windows_mean`, `_median` and `_sd` to the measures."),
      field("daily", &S::daily, one_or_more(text()),
            "The measures that get a daily profile and a cosinor fit."),
  });
}

Codec<PcrSettings> declare_pcr() {
  using S = PcrSettings;
  const auto score = object<ScoreSettings>({
      required(field("of", &ScoreSettings::of, choice<ScoreKind>({"min", "max", "mean"}),
                     "What is taken of the change.")),
      required(field("from", &ScoreSettings::from_s, number(0, day_s),
                     "The first time, in seconds after the onset.")),
      required(field("to", &ScoreSettings::to_s, number(0, day_s), "The last time, which is included.")),
  });
  return object<S>({
      required(field("name", &S::name, text(), "It names the analysis in the tables.")),
      required(field("conditions", &S::conditions, conditions(),
                     "Each condition's name with its codes, or a list of codes. `*` is a wildcard.")),
      field("method", &S::method, choice<PcrMethod>({"mean", "cdr", "constant", "linear", "spline"}),
            "How the level at each time is found."),
      field("start", &S::start_s, nullable(number(-day_s, 0)),
            "Where the baseline starts, in seconds before the onset, as a negative number. Not for `cdr`."),
      field("end", &S::end_s, nullable(above(0, day_s)), "The last time, in seconds. Not for `cdr`."),
      field("step", &S::step_s, nullable(number(0.001, day_s)), "Seconds between times. Not for `cdr`."),
      field("unit", &S::unit, choice<PcrUnit>({"bpm", "s", "ms"}), "Heart rate, or heart period."),
      field("max_rejected", &S::max_rejected, number(0, 1),
            "A trial is dropped if more than this share of its time is rejected."),
      field("min_trials", &S::min_trials, whole(1, 1'000'000),
            "With fewer trials than this, a subject's condition is empty."),
      field("scores", &S::scores, named(score, 100),
            "Single numbers for `pcr_scores.csv`. A minimum or a maximum also gives `NAME_latency`."),
      field("score_on", &S::score_on, choice<ScoreBasis>({"average", "trials"}),
            "Score the average response, or score each trial and average the scores."),
  });
}

}  // namespace kardia
