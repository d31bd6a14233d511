// Declares the settings that place an analysis in time: epochs, windows and phasic responses.
#include "kardia/protocol/declarations.hpp"
#include "kardia/settings/codec_custom.hpp"
#include "kardia/text/limits.hpp"
#include "kardia/time/timestamp.hpp"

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

struct ConditionItem {
  Strings codes;
  std::optional<std::array<std::size_t, 2>> trials;
};

// Its codes, or an object that has them and a range of trials.
Codec<ConditionItem> condition_item() {
  const auto codes = one_or_more(text());
  const auto ranged = object<ConditionItem>({
      required(field("codes", &ConditionItem::codes, codes, "The codes of its events.")),
      field("trials", &ConditionItem::trials, nullable(pair(whole(1, 1'000'000))),
            "The first and the last of those events to take, counted from 1."),
  });
  return custom<ConditionItem>(
      [=](const Json& json, ConditionItem& item, const Place& place) {
        if (json.is_object()) return read_value(ranged, json, item, place);
        read_value(codes, json, item.codes, place);
      },
      [=](const ConditionItem& item) {
        return item.trials ? write_value(ranged, item) : write_value(codes, item.codes);
      },
      [=] {
        return any_of({schema_of(codes), schema_of(ranged)});
      });
}

Named<ConditionItem> condition_items(const PcrSettings& pcr) {
  Named<ConditionItem> items;
  for (const auto& [name, codes] : pcr.conditions)
    items.emplace_back(name, ConditionItem{codes, pcr.trial_range(name)});
  return items;
}

Codec<PcrSettings> conditions() {
  const auto pooled = named(condition_item());
  return custom<PcrSettings>(
      [=](const Json& json, PcrSettings& pcr, const Place& place) {
        Named<ConditionItem> items;
        Strings each;
        if (json.is_object())
          read_value(pooled, json, items, place);
        else
          read_value(list(text()), json.is_array() ? json : Json::array({json}), each, place);
        for (const std::string& code : each) pcr.conditions.push_back({code, {code}});
        for (const auto& [name, item] : items) {
          pcr.conditions.emplace_back(name, item.codes);
          if (item.trials) pcr.trial_ranges.emplace_back(name, *item.trials);
        }
      },
      [=](const PcrSettings& pcr) { return write_value(pooled, condition_items(pcr)); },
      [=] {
        return any_of({schema_of(pooled), schema_of(one_or_more(text()))});
      });
}

Codec<RangeLimit> range_limit() {
  const auto value = nullable(number(-1e15, 1e15));
  return custom<RangeLimit>(
      [=](const Json& json, RangeLimit& limit, const Place& place) {
        if (json.is_string()) return read_value(text(), json, limit.covariate, place);
        read_value(value, json, limit.number, place);
      },
      [=](const RangeLimit& limit) {
        return limit.covariate.empty() ? write_value(value, limit.number) : Json(limit.covariate);
      },
      [=] {
        return any_of({schema_of(value), schema_of(text())});
      });
}

Codec<ValueRange> value_range() {
  return object<ValueRange>({
      required(field("column", &ValueRange::column, text(), "One of `beats.keep`.")),
      field("above", &ValueRange::above, range_limit(),
            "Its value must be over this number, or over this covariate."),
      field("up_to", &ValueRange::up_to, range_limit(),
            "Its value must be at most this number, or this covariate."),
  });
}

}  // namespace

Codec<EpochSettings> declare_epoch() {
  using S = EpochSettings;
  return object<S>({
      required(field("name", &S::name, text(), "It names the condition in the tables.")),
      field("event", first_and_more(&S::event, &S::more_events),
            "The code, or a list of codes, of the event from which `start` and `end` are counted. `$start` "
            "stands for the first "
            "beat, and `$end` for the last. Without an event, they count from the file's time 0."),
      field("start", &S::start_s, seconds(),
            "Where the epoch starts, in seconds after the event. A negative number is before it."),
      field("end", value_or_word(&S::end_s, seconds(), &S::ends_with_event, "duration"),
            "Where the epoch ends, in seconds after the event, or after the event `until` if you name one. "
            "With `duration`, the epoch ends when the event does."),
      field("until", &S::until, nullable(text()),
            "The epoch ends at the next event that has this code. `$end` stands for the last beat."),
      field("occurrence", value_or_word(&S::occurrence, whole(1, 1'000'000), &S::all_occurrences, "all"),
            "Which occurrence to take, counted from 1, if the event occurs several times. `all` computes the "
            "measures for each occurrence, and averages them."),
      field("clock", &S::clock_s, nullable(pair(clock_time())),
            "The clock times at which the epoch starts and ends, as in `[\"23:00\", \"06:00\"]`. Use it in "
            "place of `event`, `start` and `end`."),
      field("merge", &S::merge, flag(),
            "Occurrences that touch become one, as the 30 s of a sleep stage make a bout."),
      field("avoid", &S::avoid, one_or_more(text()),
            "The codes of events, such as arousals, whose spans are cut out."),
      field("min_s", &S::min_s, nullable(above(0, limits::recording_s)), "Shorter bouts are dropped."),
      field("segment_s", &S::segment_s, nullable(number(1, limits::recording_s)),
            "Each bout is cut into whole segments of this length, which are then its occurrences."),
      field("pool", &S::pool, nullable(choice<Pool>({"average", "joined"}), "auto"),
            "`average` measures each occurrence, and averages them. `joined` makes one series of them all, "
            "which is what `auto` does with `of` and `while`."),
      field("of", &S::of, one_or_more(text()), "Other epochs, which together make this one."),
      field("while", &S::range, nullable(value_range()),
            "Takes only the intervals at which a kept column lies in a range."),
  });
}

Codec<WindowSettings> declare_windows() {
  using S = WindowSettings;
  return object<S>({
      field("length_s", &S::length_s, nullable(number(1, limits::recording_s)),
            "The length of a window in seconds."),
      field("step_s", &S::step_s, nullable(number(0.01, limits::recording_s)),
            "Seconds from the start of one window to the start of the next. By default it is the length, so "
            "windows do not overlap."),
      field("length_beats", &S::length_beats, nullable(whole(2, limits::beats)),
            "The length of a window as a number of kept intervals, in place of `length_s`."),
      field("step_beats", &S::step_beats, nullable(whole(1, limits::beats)),
            "Kept intervals from the start of one window to the start of the next. By default it is the "
            "length."),
      field("summary", &S::summary, flag(),
            "Add `MEASURE_windows_mean`, `_median` and `_sd` to the measures."),
      field("daily", &S::daily, one_or_more(text()),
            "The measures that get a daily profile and a cosinor fit."),
  });
}

Codec<PcrSettings> declare_pcr() {
  using S = PcrSettings;
  const auto score = object<ScoreSettings>({
      required(field(
          "of", &ScoreSettings::of, choice<ScoreKind>({"min", "max", "mean"}),
          "It says whether the score is the minimum, the maximum or the mean of the change from baseline.")),
      required(field("from", &ScoreSettings::from_s, number(0, day_s),
                     "The first time, in seconds after the onset.")),
      required(field("to", &ScoreSettings::to_s, number(0, day_s), "The last time, which is included.")),
  });
  return object<S>({
      required(field("name", &S::name, text(), "It names the analysis in the tables.")),
      required(field(
          "conditions", conditions(),
          "It lists the event codes, each of which is a condition. To pool codes, give each condition a name "
          "and its codes, as in `{\"unpleasant\": [\"11\", \"12\"]}`. In a code, `*` matches any text. "
          "`{\"early\": {\"codes\": [\"CS\"], \"trials\": [1, 10]}}` takes only some trials.")),
      field("method", &S::method, choice<PcrMethod>({"mean", "cdr", "constant", "linear", "spline"}),
            "How heart rate or period is found at each time. `mean` averages over each step, `cdr` gives the "
            "ten medians of the cardiac defence response, and the others interpolate between beats."),
      field("start", &S::start_s, nullable(number(-day_s, 0)),
            "Where the baseline starts, in seconds before the onset, as a negative number. Not for `cdr`."),
      field("end", &S::end_s, nullable(above(0, day_s)),
            "Where the response ends, in seconds after the onset. Not for `cdr`."),
      field("step", &S::step_s, nullable(number(0.001, day_s)),
            "Seconds from one point of the response to the next. Not for `cdr`."),
      field(
          "baseline", &S::baseline, choice<PcrBaseline>({"whole", "steps"}),
          "`whole` is one mean from `start` to the onset, as in KARDIA. `steps` is the mean of the levels "
          "before the "
          "onset, which are then written too. It has no bias in heart period, and so is the better choice."),
      field("unit", &S::unit, choice<PcrUnit>({"bpm", "s", "ms"}),
            "`bpm` gives the response as heart rate, and `s` or `ms` as heart period."),
      field("max_rejected", &S::max_rejected, number(0, 1),
            "A trial is dropped if more than this share of its time is rejected."),
      field("min_trials", &S::min_trials, whole(1, 1'000'000),
            "A subject who has fewer kept trials than this in a condition gets no response for it."),
      field("scores", &S::scores, named(score, 100),
            "Each score turns a response into one number, for `pcr_scores.csv`. A minimum or a maximum also "
            "gives its time, as `NAME_latency`."),
      field("score_on", &S::score_on, choice<ScoreBasis>({"average", "trials"}),
            "Score the average response, or score each trial and average the scores."),
  });
}

}  // namespace kardia
