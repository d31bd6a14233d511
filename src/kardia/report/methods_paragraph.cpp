// The methods paragraph of the report, from the settings that were used and what came of them.

#include "kardia/dfa/families.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/pcr/scores.hpp"
#include "kardia/report/methods_outcome.hpp"
#include "kardia/report/outcome.hpp"
#include "kardia/report/test_sentences.hpp"
#include "kardia/text/build_info.hpp"

namespace kardia {
namespace {

constexpr Work kardia_paper{
    "Perakakis et al., 2010",
    "Perakakis P, Joffily M, Taylor M, Guerra P, Vila J (2010). KARDIA: a Matlab software for the analysis "
    "of cardiac interbeat intervals. Computer Methods and Programs in Biomedicine 98:83–89."};
constexpr Work ho{"Ho et al., 1997",
                  "Ho KKL, Moody GB, Peng CK, et al. (1997). Predicting survival in heart failure case and "
                  "control subjects by use of fully automated methods for deriving nonlinear and "
                  "conventional indices of heart rate dynamics. Circulation 96:842–848."};
constexpr Work lipponen{
    "Lipponen and Tarvainen, 2019",
    "Lipponen JA, Tarvainen MP (2019). A robust algorithm for heart rate variability time series artefact "
    "correction using novel beat classification. Journal of Medical Engineering & Technology 43:173–181."};

constexpr Work graham{"Graham, 1978",
                      "Graham FK (1978). Constraints on measuring heart rate and period sequentially through "
                      "real and cardiac time. Psychophysiology 15:492–495."};
constexpr Work vila{"Vila et al., 2007",
                    "Vila J, Guerra P, Muñoz MA, et al. (2007). Cardiac defense: from attention to action. "
                    "International Journal of Psychophysiology 66:169–182."};
constexpr Work cornelissen{
    "Cornelissen, 2014",
    "Cornelissen G (2014). Cosinor-based rhythmometry. Theoretical Biology and Medical Modelling 11:16."};

bool makes_any(const Protocol& protocol, std::initializer_list<std::string_view> tables) {
  const Strings made = tables_called_for(protocol);
  return std::any_of(made.begin(), made.end(),
                     [&](const std::string& name) { return is_one_of(name, tables); });
}

bool measures_epochs(const Protocol& protocol) {
  const Strings made = tables_called_for(protocol);
  return (protocol.hrv || protocol.dfa) && std::any_of(made.begin(), made.end(), [](const std::string& name) {
           return !name.starts_with("pcr");
         });
}

void describe_artifacts(const ArtifactSettings& settings, const Protocol& protocol, MethodsText& text) {
  const auto labelled = settings.labels ? text.uses("labels") : 0;
  std::string labels;
  if (labelled != 0U)
    labels = fmt::format(
        ", as were, {}, those next to a beat that was not normal",
        labelled ? fmt::format("in the {} with labelled beats", counted_noun(real(*labelled), "recording"))
                 : "wherever beats had labels");
  text.say("Intervals outside {}–{} ms were rejected{}.", settings.limits_ms[0], settings.limits_ms[1],
           labels);
  if (settings.rule == ArtifactRule::running_mean)
    text.say("So were intervals that differed by more than {} from the mean of their {} neighbours ({}).",
             as_percent(settings.tolerance), settings.neighbours, text.cite(ho));
  if (settings.rule == ArtifactRule::adaptive)
    text.say("Ectopic, missed and extra beats were found by adaptive thresholds (after {}).",
             text.cite(lipponen));
  if (measures_epochs(protocol))
    text.say(
        "For the epochs, {}. An epoch was analysed if more than {} of its intervals were kept and they "
        "covered at least {} of it.",
        phrase_for(settings.action,
                   {"rejected intervals were removed", "holes of up to 5 s were interpolated"}),
        as_percent(settings.min_qualified), as_percent(settings.min_coverage));
  if (makes_any(protocol, {"pcr", "pcr_trials", "pcr_scores"}))
    text.say("For the phasic responses, holes of up to 5 s were bridged by interpolation.");
  if (settings.scope == ExclusionScope::recording)
    text.say("A recording was left out unless more than {} of its intervals were kept.",
             as_percent(settings.min_qualified));
}

std::string_view section_in_words(std::string_view key) {
  if (key.starts_with("beats")) return "reading the beats";
  if (key.starts_with("signal")) return "detecting the beats";
  if (key.starts_with("events")) return "reading and placing the events";
  return key.starts_with("artifacts") ? "rejecting artifacts" : "the epochs";
}

void describe_corrections(const Manifest& manifest, MethodsText& text) {
  constexpr std::array nouns{"span", "span", "beat", "beat", "trial", "recording"};
  constexpr std::array phrases{"rejected", "kept", "added", "deleted", "dropped", "left out"};
  std::array<std::size_t, phrases.size()> counts{};
  std::size_t edited = 0;
  std::size_t with_overrides = 0;
  for (const CorrectedRecording& recording : manifest.corrected) {
    edited += recording.edits.empty() ? 0 : 1;
    with_overrides += recording.overrides.empty() ? 0 : 1;
    for (const Edit& edit : recording.edits) ++counts.at(static_cast<std::size_t>(edit.action));
  }
  Strings keys;
  for (const Override& changes : manifest.protocol.overrides)
    for (const auto& [key, value] : changes.set) add_unique(keys, section_in_words(key));
  if (with_overrides > 0)
    text.say("In {}, other settings were used for {}.", counted_noun(real(with_overrides), "recording"),
             join(keys, " or for "));
  Strings made;
  for (std::size_t i = 0; i < counts.size(); ++i)
    if (counts.at(i) > 0)
      made.push_back(fmt::format("{} {}", counted_noun(real(counts.at(i)), nouns.at(i)), phrases.at(i)));
  if (edited > 0)
    text.say("In {}, corrections were made and recorded: {}.", counted_noun(real(edited), "recording"),
             listed(made));
}

void describe_phasic(const PcrSettings& pcr, const Protocol& protocol, const StudyTally& tally,
                     MethodsText& text) {
  const std::string_view what = pcr.unit == PcrUnit::bpm ? "heart rate" : "heart period";
  const bool is_in_steps = pcr.baseline == PcrBaseline::steps;
  const Numbers times_s = response_times_s(pcr);
  if (pcr.method == PcrMethod::cdr)
    text.say(
        "The cardiac defence response “{}” was described by ten medians of second-by-second {} over 76 s, "
        "against a 15 s baseline ({}).",
        pcr.name, what, text.cite(vila));
  else
    text.say("For the phasic response “{}”, {} was {}{} every {} s up to {} s after each event, against {}.",
             pcr.name, what,
             phrase_for(pcr.method,
                        {"averaged over fractions of cardiac cycles", "", "taken from the running interval",
                         "interpolated linearly", "interpolated by a cubic spline"}),
             pcr.method == PcrMethod::mean ? fmt::format(" ({})", text.cite(graham)) : "", *pcr.step_s,
             times_s.back(),
             is_in_steps
                 ? fmt::format("the mean of the values that were found likewise in the {} s before the event",
                               format_number(real(baseline_steps(pcr)) * *pcr.step_s))
                 : fmt::format("a {} s baseline", -*pcr.start_s));
  text.say(
      "Trials that reached outside the recording, met a hole of over 5 s or had over {} of their time "
      "rejected were dropped.",
      as_percent(pcr.max_rejected));
  for (const auto& [name, range] : pcr.trial_ranges)
    text.say("The condition “{}” had the trials {} to {} of its events.", name, range[0], range[1]);
  describe_dropped_trials(pcr, tally, text);
  if (pcr.min_trials > 1 && makes_any(protocol, {"pcr", "pcr_scores"}))
    text.say("A condition needed {} trials of a subject.", pcr.min_trials);
  if (!makes_any(protocol, {"pcr_scores", "pcr_trials"})) return;
  const bool is_averaged = makes_any(protocol, {"pcr_scores"});
  for (const auto& [name, score] : pcr.scores)
    text.say("The score “{}” was the {} change from {} to {} s, {}.", name,
             phrase_for(score.of, {"lowest", "highest", "mean"}),
             format_number(span_of_score(score, pcr).start_s), format_number(span_of_score(score, pcr).end_s),
             is_averaged ? phrase_for(pcr.score_on,
                                      {"in the average response", "in each trial, and was then averaged"})
                         : "in each trial");
}

void describe_windows(const Protocol& protocol, const StudyTally& tally, MethodsText& text) {
  const auto& windows = protocol.windows;
  if (!windows) return;
  const bool has_measures = makes_any(protocol, {"measures"});
  const bool has_summary = windows->summary && has_measures;
  const bool has_cosinor = !windows->daily.empty() && has_measures;
  if (!has_summary && !has_cosinor && !makes_any(protocol, {"windows", "daily_profile"})) return;
  if (protocol.artifacts && tally.incidents.count("excluded") > 0 &&
      protocol.artifacts->scope == ExclusionScope::epoch)
    text.say(
        "Each window qualified by itself, so that an epoch without values could still have windows with "
        "values.");
  const std::string_view also = has_measures ? "also " : "";
  if (windows->length_s)
    text.say("Measures were {}computed in windows of {} s, every {} s.", also, *windows->length_s,
             windows->step_s.value_or(*windows->length_s));
  if (windows->length_beats)
    text.say("Measures were {}computed in windows of {} intervals, every {}.", also, *windows->length_beats,
             windows->step_beats.value_or(*windows->length_beats));
  if (has_summary) text.say("The windows of each epoch were summed up by their mean, median and SD.");
  Strings daily;
  for (const std::string& measure : windows->daily) daily.push_back(text.label(measure));
  if (makes_any(protocol, {"daily_profile"}))
    text.say("For {}, the windows were averaged by clock hour.", listed(daily));
  if (has_cosinor)
    text.say(
        "A 24-hour cosine was fitted to the windows of {} by least squares ({}), and the times of its peak "
        "were averaged as circular values.",
        listed(daily), text.cite(cornelissen));
}

// The kinds of table that are made, and that have words of their own.
std::vector<const TableKind*> described_tables(const Protocol& protocol) {
  std::vector<const TableKind*> kinds;
  for (const std::string& name : tables_called_for(protocol))
    if (table_kind(name).describe != nullptr) kinds.push_back(&table_kind(name));
  return kinds;
}

// Where only tables of curves are made, the families that give none of them go unmentioned.
void describe_hrv_curves(const Protocol& protocol, MethodsText& text) {
  if (protocol.hrv->smoothness_priors) text.say("Slow trends were removed by smoothness priors.");
  for (const TableKind* kind : described_tables(protocol)) kind->describe(protocol, text);
}

void describe_dfa_curves(const Protocol& protocol, MethodsText& text) {
  DfaSettings settings = *protocol.dfa;
  settings.ranges.clear();
  for (const DfaFamily& family : dfa_families()) {
    const bool is_made = family.switch_key.empty() ||
                         (family.switch_key == "pattern" && makes_any(protocol, {"scaling_pattern"}));
    if (is_made && family.describe) family.describe(settings, text);
  }
}

void describe_measures(const Protocol& protocol, const StudyTally& tally, MethodsText& text) {
  const bool has_values = makes_any(protocol, {"measures", "windows", "daily_profile"});
  const bool has_hrv = protocol.hrv && (has_values || !described_tables(protocol).empty());
  const bool has_dfa =
      protocol.dfa && (has_values || makes_any(protocol, {"fluctuation", "scaling_pattern"}));
  if (!has_hrv && !has_dfa) return;
  for (const EpochSettings& epoch : protocol.epochs) describe_epoch_hours(epoch, tally, text);
  describe_windows(protocol, tally, text);
  if (const auto of_rates = text.uses("heart_rates"); of_rates > 0U && of_rates == tally.rejected_share.count)
    return;
  if (!has_values) {
    if (has_hrv) describe_hrv_curves(protocol, text);
    if (has_dfa) describe_dfa_curves(protocol, text);
    return;
  }
  if (has_hrv) describe_stage(hrv_families(), *protocol.hrv, text);
  if (has_dfa) describe_stage(dfa_families(), *protocol.dfa, text);
}

void describe_own_measures(const Protocol& protocol, MethodsText& text) {
  if (!protocol.beats.keep.empty())
    text.say("The mean of {} was taken over the kept intervals.", listed(protocol.beats.keep));
  for (const auto& [name, formula] : protocol.derived)
    text.say("The measure “{}” was derived as {}.", name, formula.text());
}

}  // namespace

Strings methods_paragraph(const Manifest& manifest, const StudyTally& tally,
                          const StatisticsResult& statistics) {
  const Strings& signals = tally.signals;
  const Protocol& protocol = manifest.protocol;
  const Labels labels(protocol);
  // A covariate keeps the name that its user gave it.
  MethodsText text(protocol.seed, tally.methods, [&](const std::string& name) {
    return labels.of_measures.contains(name) ? labels.in_sentence(name) : name;
  });
  text.say("Heartbeat intervals were analysed with kardia-cli {}, a successor of KARDIA ({}).",
           program_version, text.cite(kardia_paper));
  if (contains(signals, "ecg"))
    text.say(
        "Its detector found the beats in the ECG, and labelled those that were ventricular, premature or "
        "doubtful.");
  if (contains(signals, "ppg"))
    text.say("{} found in the pulse wave, so the results describe pulse intervals, and not those of an ECG.",
             contains(signals, "ecg") ? "In other recordings they were" : "The beats were");
  describe_sample(manifest, tally, text);
  if (protocol.signal.heart != Species::human) {
    constexpr std::array hearts{"", "dogs", "rabbits", "rats", "mice", "children", "infants"};
    text.say("The defaults were those for {}.", hearts.at(static_cast<std::size_t>(protocol.signal.heart)));
  }
  const std::size_t of_rates = text.uses("heart_rates").value_or(0);
  if (of_rates > 0)
    text.say(
        "{} held a device's heart rates, and no single beats. Their mean was weighted by time, and no "
        "artifact rule was applied to them.",
        counted_noun(real(of_rates), "recording"));
  const bool has_beats = of_rates == 0 || of_rates < tally.rejected_share.count;
  if (has_beats && protocol.artifacts) describe_artifacts(*protocol.artifacts, protocol, text);
  if (has_beats && !protocol.artifacts) text.say("No artifact rule was applied.");
  describe_corrections(manifest, text);
  if (has_beats) describe_rejections(protocol, tally, text);
  if (makes_any(protocol, {"pcr", "pcr_trials", "pcr_scores"}))
    for (const PcrSettings& pcr : protocol.pcr) describe_phasic(pcr, protocol, tally, text);
  describe_measures(protocol, tally, text);
  describe_own_measures(protocol, text);
  describe_statistics(protocol.statistics, statistics, text);
  return text.lines();
}

}  // namespace kardia
