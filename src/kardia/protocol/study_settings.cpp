// Declares the files, the artifact stage and the output, and gathers the rest.
#include "kardia/dfa/families.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/protocol/declarations.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/settings/codec_custom.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

using namespace codec;

Codec<DecimalMark> decimal_mark() { return choice<DecimalMark>({"auto", "point", "comma"}); }
Codec<std::optional<double>> sampling_rate(double least = 1) { return nullable(number(least, 1e7)); }

struct FileItem {
  std::string files;
  Named<std::string> levels, set;
};

// Each item is a pattern, or an object that has one.
Codec<SubjectSettings> beat_files() {
  const auto item = object<FileItem>({
      required(field("files", &FileItem::files, text(), "The pattern.")),
      field("levels", &FileItem::levels, named(text()),
            R"(The factors that these names do not give, as in `{"task": "rest"}`.)"),
      field("set", &FileItem::set, declare_changes(),
            R"(How these files are read, as in `{"signal.kind": "ppg"}`. It raises no flag.)"),
  });
  return custom<SubjectSettings>(
      [=](const Json& json, SubjectSettings& subjects, const Place& place) {
        const Json items = json.is_array() ? json : Json::array({json});
        for (std::size_t i = 0; i < items.size(); ++i) {
          const Place own = json.is_array() ? place[i] : place;
          FileItem read;
          if (items[i].is_object())
            read_value(item, items[i], read, own);
          else
            read_value(text(), items[i], read.files, own);
          subjects.beats.push_back(read.files);
          subjects.details.push_back({read.levels, read.set});
        }
      },
      [=](const SubjectSettings& subjects) {
        Json items = Json::array();
        for (std::size_t i = 0; i < subjects.beats.size(); ++i) {
          const auto [levels, set] = subjects.details_of(i);
          Json whole = write_value(item, {subjects.beats[i], levels, set});
          if (set.empty()) whole.erase("set");
          items.push_back(levels.empty() && set.empty() ? Json(subjects.beats[i]) : whole);
        }
        return items;
      },
      [=] {
        const Json one = any_of({schema_of(text()), schema_of(item)});
        return any_of({schema_of(text()), schema_of(item), Json{{"type", "array"}, {"items", one}}});
      });
}

Codec<Formula> formula() {
  return custom<Formula>(
      [](const Json& json, Formula& value, const Place& place) {
        try {
          if (place.expect(json.is_string(), json, R"(a formula such as "rmssd / mean_ibi")"))
            value = Formula(json.get<std::string>());
        } catch (const Error& error) {
          place.problems.add("{}: {}", place.path, error.what());
        }
      },
      [](const Formula& value) { return Json(value.text()); },
      [] {
        return Json{{"type", "string"}};
      });
}

Codec<SubjectSettings> declare_subjects() {
  using S = SubjectSettings;
  return object<S>({
      field("beats", beat_files(),
            "A pattern for the files of beats or the raw recordings, as in `ibi/{subject}_{visit}.txt`. "
            "`{subject}` stands for the id, any other name in braces becomes a factor, and `*` matches any "
            "text. A placeholder may be limited, as in `{subject:digits}` or `{task:rest|tilt}`. Every study "
            "needs this setting."),
      field("ignore", &S::ignore, one_or_more(text()),
            "Files that no pattern should take, as in `data/*/RECORDS`."),
      field("id", &S::id, nullable(text()),
            "How an id is made, as in `{group}-{subject}`, where each group numbers its own people."),
      field("events", &S::events, nullable(text()),
            "A pattern for the files of events, as in `events/{subject}.csv`. If it has no name in braces, "
            "that one file serves every recording. If you leave it out, a raw recording's own markers are "
            "the events."),
      field("table", &S::table, nullable(text()),
            "A file with a row for each subject, such as their group and age. The ids stand in a column "
            "`subject` or `participant_id`, or in the only column that has them all."),
      field("id_column", &S::id_column, nullable(text()),
            "The subject table's column of ids, if it is not found."),
      field("factors", &S::factors, one_or_more(text()),
            "The columns of the subject table that divide subjects into groups. Each becomes a column of the "
            "results."),
      field("columns", &S::columns, named(text()),
            R"(The table's column of each factor that goes by another name, as in `{"arm": "Condition"}`.)"),
      field("covariates", &S::covariates, one_or_more(text()),
            "The columns of the subject table that hold numbers, such as age. Tests can use them, and "
            "`wide/trials.csv` carries them. They do not divide subjects into groups."),
      field("edits", &S::edits, nullable(text()),
            "The files of corrections, as in `edits/{subject}.csv`, or one for everyone. A subject need not "
            "have one."),
      field("exclude", &S::exclude, one_or_more(text()), "Subjects to leave out."),
  });
}

Codec<StampUse> stamp_use() {
  return custom<StampUse>(
      [](const Json& json, StampUse& use, const Place& place) {
        if (place.expect(json.is_boolean() || json == "place", json, R"(true, false or "place")"))
          use = json == "place" ? StampUse::place : (json == true ? StampUse::check : StampUse::ignore);
      },
      [](StampUse use) { return use == StampUse::place ? Json("place") : Json(use == StampUse::check); },
      [] {
        return any_of({schema_of(flag()), Json{{"const", "place"}}});
      });
}

Codec<BeatSettings> declare_beats() {
  using S = BeatSettings;
  return object<S>({
      field("kind", &S::kind, choice<BeatKind>({"auto", "intervals", "times", "heart_rate"}),
            "Whether the values are intervals or beat times. `heart_rate` reads a device's series of rates, "
            "which gives "
            "mean heart rate and responses alone."),
      field("unit", &S::unit, choice<BeatUnit>({"auto", "s", "ms", "samples"}),
            "The unit of the values. With `samples`, also set `beats.rate_hz`."),
      field("rate_hz", &S::rate_hz, sampling_rate(0.001),
            "The sampling rate in Hz, for values that count samples, or for heart rates without times."),
      field("column", &S::column, nullable(text()),
            "The column that holds the beats, by its heading or by its position, counted from 1."),
      field("variable", &S::variable, nullable(text()), "The variable that holds the beats, in a MAT file."),
      field("sheet", &S::sheet, nullable(text()), "The sheet of a workbook."),
      field("start_time", &S::start_time, nullable(text()),
            "The clock time at which the recording starts, as in `14:05:09` or `2024-03-01 14:05:09+01:00`. "
            "It is used only for files that state none."),
      field("decimal", &S::decimal, decimal_mark(), "The decimal mark."),
      field("where", &S::where, named(one_or_more(text())),
            "Keep only the rows that have these values, as in `{\"event\": \"RR\"}`. In WFDB annotations, it "
            "takes `channel`."),
      field(
          "split_by", &S::split_by, named(text()),
          R"(For a table that holds many recordings: the column of the subject and of each factor, as in `{"subject": "ID"}`.)"),
      field("keep", &S::keep, one_or_more(text()),
            "Columns with another number at each beat, such as power. Each adds the measure `mean_NAME`."),
      field("stamps", &S::stamps, stamp_use(),
            "Use a column of time stamps, to find gaps and to check the intervals. With `place`, the "
            "intervals keep their lengths, and the beats follow the stamps where the two drift apart."),
  });
}

Codec<SignalSettings> declare_signal() {
  using S = SignalSettings;
  return object<S>({
      field("channel", &S::channel, nullable(text()),
            "The heart's channel, by its name or by its position from 1. By default it is found by name, "
            "type and content."),
      field("kind", &S::kind, choice<SignalKind>({"auto", "ecg", "ppg"}),
            "Whether to find the beats in an ECG or in a pulse wave (`ppg`)."),
      field("rate_hz", &S::rate_hz, sampling_rate(), "The sampling rate in Hz, for a file that states none."),
      field("species", &S::species, choice<Species>({"human", "dog", "rabbit", "rat", "mouse"}),
            "The species tells the detectors how fast a heart to expect. It also sets the default of "
            "`artifacts.limits_ms`, of the bands and of the resampling rate."),
      field("breathing", &S::breathing, nullable(text()),
            "The respiration channel, or `none`. By default it is found by its name."),
  });
}

Codec<EventSettings> declare_events() {
  using S = EventSettings;
  return object<S>({
      field("unit", &S::unit, choice<EventUnit>({"s", "ms", "samples", "clock", "unix"}),
            "The unit of onsets and durations. If you leave it at `s`, a unit in the column's heading is "
            "still followed, and clock times and Unix times are still recognised."),
      field("onset", &S::onset, nullable(text()), "The column or MAT variable of the onsets."),
      field("code", first_and_more(&S::code, &S::more_codes),
            "The column or MAT variable of the codes. Those of several columns are joined by a slash."),
      field(
          "columns", &S::columns, named(one_or_more(text())),
          R"(For a table with a column of onsets for each code, as in `{"cue": "cue_onset", "task": ["Start", "End"]}`. A second column has the ends.)"),
      field("split_by", &S::split_by, named(text()),
            "As `beats.split_by`, for a table with the events of many recordings."),
      field(
          "offset_s", &S::offset_s, number(-limits::recording_s, limits::recording_s),
          "Seconds that are added to every onset. If the events' clock started 12 s after the recording, "
          "write 12. Any value but 0 takes the place of the difference between two recordings' own starts."),
      field("rate_hz", &S::rate_hz, sampling_rate(),
            "The sampling rate, if the onsets count samples at another rate than the beats do."),
      field("sheet", &S::sheet, nullable(text()), "The sheet of a workbook."),
      field("decimal", &S::decimal, decimal_mark(), "The decimal mark."),
      field("where", &S::where, named(one_or_more(text())), "Keep only the rows that have these values."),
      field("keep", &S::keep, one_or_more(text()),
            "Further columns of the file of events, such as a rating, to copy into `wide/trials.csv`."),
      field("pairs", &S::pairs, nullable(flag(), "auto"),
            "Whether a column of words such as `on` and `off` marks the start and the end of each event."),
      field("channel", &S::channel, nullable(text()),
            "A raw recording's trigger channel or marker stream, by its name or position."),
      field("mask", &S::mask, nullable(whole(1, 0xFFFFFFFF)),
            "The bits of a digital trigger that count, such as 255 for the lowest eight."),
      field("threshold", &S::threshold, nullable(number(-1e12, 1e12)),
            "The level that an analogue trigger crosses. By default, halfway between its two levels."),
      field("edge", &S::edge, choice<TriggerEdge>({"auto", "rising", "falling"}),
            "The edge of a trigger that marks an onset. `auto` is away from its resting level."),
  });
}

Codec<ArtifactSettings> declare_artifacts() {
  using S = ArtifactSettings;
  return object<S>({
      field("rule", &S::rule, choice<ArtifactRule>({"running_mean", "adaptive", "none"}),
            "The rule that rejects an interval because it differs too much from its neighbours."),
      field("tolerance", &S::tolerance, above(0, 1),
            "For `running_mean`: the share by which an interval may differ from the mean."),
      field("neighbours", &S::neighbours, whole(2, 100),
            "For `running_mean`: how many intervals make the mean, half on each side."),
      field("limits_ms", &S::limits_ms, pair(number(0, 1e6)),
            "The shortest and the longest interval to keep."),
      field("labels", &S::labels, flag(),
            "Where the file labels beats, keep only intervals between normal ones."),
      field("action", &S::action, choice<ArtifactAction>({"remove", "interpolate"}),
            "`remove` leaves rejected intervals out. `interpolate` fills holes of up to 5 s with estimated "
            "intervals."),
      field("min_qualified", &S::min_qualified, number(0, 1),
            "An epoch gets measures only if more than this share of its intervals were kept."),
      field("min_coverage", &S::min_coverage, number(0, 1),
            "An epoch gets measures only if its kept intervals cover at least this share of its time."),
      field("scope", &S::scope, choice<ExclusionScope>({"epoch", "recording"}),
            "With `epoch`, each epoch and trial is judged by itself. With `recording`, a recording that "
            "fails `min_qualified` as a whole gives no values at all."),
  });
}

Codec<OutputSettings> declare_output() {
  using S = OutputSettings;
  Strings tables{quality_table, flags_table};
  for (const TableKind& kind : table_kinds()) tables.emplace_back(kind.name);
  return object<S>({
      field("per_subject", &S::per_subject, one_or_more(word({"csv", "json"})),
            "The files in each subject's folder. Without `json`, the result is kept as the hidden "
            "`.result.json`."),
      field("report", &S::report, flag(), "Write `report.html`."),
      field("workbook", &S::workbook, flag(), "Write `results.xlsx`."),
      field("tables", &S::tables, nullable(one_or_more(word(tables))),
            "Write and store only these tables, and `quality` and `flags`. By default, all that the protocol "
            "calls for."),
  });
}

}  // namespace

const Codec<Protocol>& declare_protocol() {
  using S = Protocol;
  static const Codec<S> declared = object<S>({
      field("version", &S::version, whole(1, 1), "The version of the protocol's format."),
      field("time_zone", &S::time_zone, nullable(text()),
            "The zone of clock times that state none, such as `Europe/Madrid`, `UTC` or `+01:00`."),
      field("age_group", &S::age_group, choice<AgeGroup>({"adult", "child", "infant"}),
            "Children and infants breathe and beat faster. This sets the defaults of the HF and RSA bands, "
            "of the "
            "resampling rate and of the detectors."),
      field("subjects", &S::subjects, declare_subjects(), "Which files make up the study."),
      field("beats", &S::beats, declare_beats(), "How beat files are read."),
      field("signal", &S::signal, declare_signal(), "How beats are found in raw recordings."),
      field("events", &S::events, declare_events(), "How event files are read."),
      field("artifacts", &S::artifacts, stage(declare_artifacts()),
            "How faulty intervals are found, and what is done with them."),
      field("epochs", &S::epochs, list(declare_epoch()),
            "An epoch is a stretch of the recording, such as five minutes of rest, for which HRV and DFA are "
            "computed. By default there is one, named `all`, which is the whole recording."),
      field("windows", &S::windows, stage(declare_windows()),
            "Windows cut each epoch into shorter stretches, and give every HRV and DFA measure for each, so "
            "that you can follow it over time."),
      field("pcr", &S::pcr, list(declare_pcr(), 100),
            "A phasic cardiac response (PCR) is the change of heart rate or heart period in the seconds "
            "after an event. Each item of this list is one analysis."),
      field("hrv", &S::hrv, stage(declare_stage(hrv_families())), "Heart rate variability."),
      field("dfa", &S::dfa, stage(declare_stage(dfa_families())), "Detrended fluctuation analysis."),
      field("block_beats", &S::block_beats, nullable(whole(100, limits::beats)),
            "Average DFA, the entropies and recurrence over whole blocks of this many intervals, as Kubios "
            "does with 1000."),
      field(
          "derived", &S::derived, named(formula(), 200),
          R"(Measures of your own, as in `{"nrmssd": "rmssd / mean_ibi"}`. A formula may use the other measures, earlier derived ones and covariates.)"),
      field("overrides", &S::overrides, list(declare_override(), 3000),
            "Other settings for some recordings, applied in order."),
      field("statistics", &S::statistics, list(declare_test()), "Tests on the study's tables."),
      field("sweep", &S::sweep, declare_sweep(),
            "The settings to vary, each with a list of values, as in `{\"dfa.order\": [1, 2]}`. The command "
            "`sweep` runs every combination, and `run` ignores this setting."),
      field("output", &S::output, declare_output(), "What is written beside the tables."),
      field("seed", &S::seed, whole(0, std::size_t{1} << 53U),
            "The seed of the random numbers, such as those of the confidence intervals. The same seed gives "
            "the same results."),
  });
  return declared;
}

}  // namespace kardia
