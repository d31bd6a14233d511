// The methods paragraph of the report, from the settings that were used and what came of them.

#include "kardia/dfa/families.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/report/methods_outcome.hpp"
#include "kardia/report/outcome.hpp"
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

bool makes_any(const Protocol& protocol, std::initializer_list<std::string_view> tables) {
  const Strings made = tables_called_for(protocol);
  return std::any_of(made.begin(), made.end(),
                     [&](const std::string& name) { return is_one_of(name, tables); });
}

void describe_artifacts(const ArtifactSettings& settings, MethodsText& text) {
  text.say(
      "Intervals outside {}–{} ms were rejected{}.", settings.limits_ms[0], settings.limits_ms[1],
      settings.labels ? ", as were, wherever beats had labels, those next to one that was not normal" : "");
  if (settings.rule == ArtifactRule::running_mean)
    text.say("So were intervals that differed by more than {} from the mean of their {} neighbours ({}).",
             as_percent(settings.tolerance), settings.neighbours, text.cite(ho));
  if (settings.rule == ArtifactRule::adaptive)
    text.say("Ectopic, missed and extra beats were found by adaptive thresholds (after {}).",
             text.cite(lipponen));
  text.say(
      "{} An epoch was analysed if more than {} of its intervals were kept and they covered at least {} of "
      "it.",
      phrase_for(settings.action,
                 {"Rejected intervals were removed.", "Holes of up to 5 s were interpolated."}),
      as_percent(settings.min_qualified), as_percent(settings.min_coverage));
  if (settings.scope == ExclusionScope::recording)
    text.say("A recording that failed the first of these as a whole was left out.");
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
    for (const auto& [key, value] : changes.set) add_unique(keys, key);
  if (with_overrides > 0)
    text.say("In {}, other settings were used ({}).", counted_noun(real(with_overrides), "recording"),
             listed(keys));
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
  if (pcr.method == PcrMethod::cdr)
    text.say(
        "The cardiac defence response ({}) was described by ten medians of second-by-second {} over 80 s, "
        "against a 15 s baseline.",
        pcr.name, what);
  else
    text.say(
        "For the phasic response ({}), {} was {} every {} s up to {} s after each event, against a {} s "
        "baseline.",
        pcr.name, what,
        phrase_for(pcr.method,
                   {"averaged over fractions of cardiac cycles", "", "taken from the running interval",
                    "interpolated linearly", "interpolated by a cubic spline"}),
        *pcr.step_s, *pcr.end_s, -*pcr.start_s);
  text.say(
      "Trials that reached outside the recording, met a hole of over 5 s or had over {} of their time "
      "rejected were dropped.",
      as_percent(pcr.max_rejected));
  describe_dropped_trials(pcr, tally, text);
  if (pcr.min_trials > 1 && makes_any(protocol, {"pcr", "pcr_scores"}))
    text.say("A condition needed {} trials of a subject.", pcr.min_trials);
  if (!makes_any(protocol, {"pcr_scores", "pcr_trials"})) return;
  const bool is_averaged = makes_any(protocol, {"pcr_scores"});
  for (const auto& [name, score] : pcr.scores)
    text.say("The score “{}” was the {} change from {} to {} s, {}.", name,
             phrase_for(score.of, {"lowest", "highest", "mean"}), score.from_s, score.to_s,
             is_averaged ? phrase_for(pcr.score_on,
                                      {"in the average response", "in each trial, and was then averaged"})
                         : "in each trial");
}

void describe_windows(const Protocol& protocol, MethodsText& text) {
  const auto& windows = protocol.windows;
  if (!windows) return;
  const bool has_measures = makes_any(protocol, {"measures"});
  const bool has_summary = windows->summary && has_measures;
  const bool has_cosinor = !windows->daily.empty() && has_measures;
  if (!has_summary && !has_cosinor && !makes_any(protocol, {"windows", "daily_profile"})) return;
  const std::string_view also = has_measures ? "also " : "";
  if (windows->length_s)
    text.say("Measures were {}computed in windows of {} s, every {} s.", also, *windows->length_s,
             windows->step_s.value_or(*windows->length_s));
  if (windows->length_beats)
    text.say("Measures were {}computed in windows of {} intervals, every {}.", also, *windows->length_beats,
             windows->step_beats.value_or(*windows->length_beats));
  if (has_summary) text.say("The windows of each epoch were summed up by their mean, median and SD.");
  if (makes_any(protocol, {"daily_profile"}))
    text.say("For {}, the windows were averaged by clock hour.", listed(windows->daily));
  if (has_cosinor)
    text.say("A 24-hour cosine was fitted to the windows of {} by least squares.", listed(windows->daily));
}

// Where only tables of curves are made, the families that give none of them go unmentioned.
void describe_hrv_curves(const Protocol& protocol, MethodsText& text) {
  const HrvSettings& hrv = *protocol.hrv;
  if (hrv.smoothness_priors) text.say("Slow trends were removed by smoothness priors.");
  if (makes_any(protocol, {"spectrum"})) text.say("The power spectrum of each epoch was estimated.");
  if (!makes_any(protocol, {"beat_curves"})) return;
  if (hrv.switches.contains("indices"))
    text.say("Intervals were averaged around decelerations and accelerations.");
  if (hrv.switches.contains("turbulence"))
    text.say("Intervals were averaged around ventricular premature beats.");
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
  const bool has_hrv = protocol.hrv && (has_values || makes_any(protocol, {"spectrum", "beat_curves"}));
  const bool has_dfa =
      protocol.dfa && (has_values || makes_any(protocol, {"fluctuation", "scaling_pattern"}));
  if (!has_hrv && !has_dfa) return;
  for (const EpochSettings& epoch : protocol.epochs) describe_epoch_hours(epoch, tally, text);
  describe_windows(protocol, text);
  if (!has_values) {
    if (has_hrv) describe_hrv_curves(protocol, text);
    if (has_dfa) describe_dfa_curves(protocol, text);
    return;
  }
  if (has_hrv) describe_stage(hrv_families(), *protocol.hrv, text);
  if (has_dfa) describe_stage(dfa_families(), *protocol.dfa, text);
}

constexpr Work cluster_paper{
    "Maris & Oostenveld, 2007",
    "Maris, E., & Oostenveld, R. (2007). Nonparametric statistical testing of EEG- and MEG-data. "
    "Journal of Neuroscience Methods, 164(1), 177–190."};

std::string test_phrase(const TestSettings& test, MethodsText& text) {
  std::string phrase(phrase_for(
      test.test,
      {"descriptive statistics", "paired t-tests", "Welch's t-tests", "Wilcoxon signed-rank tests",
       "Wilcoxon rank-sum tests", "repeated-measures ANOVA with the Greenhouse–Geisser correction",
       "Bland–Altman limits with Lin's concordance and intraclass correlations",
       "z-tests of each subject's exponents", "one-sample t-tests",
       "ANOVA with type III sums of squares and, within subjects, the Greenhouse–Geisser correction",
       phrase_for(test.method,
                  {"Pearson's correlations", "Spearman's correlations", "repeated-measures correlations"}),
       "ROC curves with DeLong's interval and Youden's threshold", "cluster-based permutation tests"}));
  if (test.test == TestKind::cluster)
    phrase += fmt::format(" ({}; {} permutations, seed {})", text.cite(cluster_paper), test.permutations,
                          text.seed());
  return (test.tail == Tail::two ? "" : "one-tailed ") + phrase;
}

// What was done to a test's values, if anything.
void describe_test_values(const TestSettings& test, MethodsText& text) {
  Strings steps;
  if (test.transform != Transform::none) {
    steps.emplace_back(
        phrase_for(test.transform, {"", "transformed to natural logarithms",
                                    "transformed to common logarithms", "transformed to square roots"}));
  }
  if (test.difference && test.difference->as == ChangeUnit::percent)
    steps.push_back("expressed as the change in percent from " + test.difference->levels.back());
  if (!test.covariates.empty()) steps.push_back("adjusted for " + listed(test.covariates));
  if (steps.empty()) return;
  const Strings measures = test.measure ? Strings{*test.measure} : test.measure_list;
  text.say("In the test “{}”, the values{} were {}.", test.name,
           measures.empty() ? "" : " of " + listed(measures), listed(steps));
}

// The first row in which the test has a value of that statistic.
std::optional<std::size_t> row_of_statistic(const Table& statistics, const std::string& test,
                                            std::string_view statistic) {
  for (std::size_t row = 0; row < statistics.rows(); ++row) {
    if (statistics.label(row, statistics.column("name")) == test &&
        statistics.label(row, statistics.column("statistic")) == statistic &&
        !std::isnan(statistics.number(row, statistics.column("value"))))
      return row;
  }
  return std::nullopt;
}

std::string_view main_statistic(TestKind kind) {
  if (kind == TestKind::describe) return "mean";
  if (kind == TestKind::agreement) return "loa_low";
  return kind == TestKind::roc ? "auc" : "p";
}

// A list of measures keeps those that gave one.
std::vector<TestSettings> tests_with_results(const std::vector<TestSettings>& tests,
                                             const Table& statistics) {
  std::vector<TestSettings> found;
  for (TestSettings test : tests) {
    const auto lacks_result = [&](const std::string& name) {
      return !row_of_statistic(statistics, name, main_statistic(test.test));
    };
    if (test.measure_list.empty() && lacks_result(test.name)) continue;
    const std::size_t lost = std::erase_if(test.measure_list, [&](const std::string& measure) {
      return lacks_result(test.name + "." + measure);
    });
    if (lost == 0 || !test.measure_list.empty()) found.push_back(std::move(test));
  }
  return found;
}

void describe_incomplete_cases(const std::vector<TestSettings>& tests, const Table& statistics,
                               MethodsText& text) {
  Strings names;
  for (const TestSettings& test : one_for_each_measure(tests)) {
    for (std::size_t row = 0; row < statistics.rows(); ++row) {
      if (statistics.label(row, statistics.column("name")) == test.name &&
          statistics.label(row, statistics.column("statistic")) == "n" &&
          statistics.label(row, statistics.column("note")).ends_with(" dropped"))
        add_unique(names, "“" + test.name + "”");
    }
  }
  if (!names.empty())
    text.say("Cases that lacked a value were left out of the test{} {}.", names.size() > 1 ? "s" : "",
             listed(names));
}

void describe_statistics(const std::vector<TestSettings>& planned, const Table& statistics,
                         MethodsText& text) {
  const std::vector<TestSettings> tests = tests_with_results(planned, statistics);
  if (tests.empty()) return;
  Strings kinds;
  for (const TestSettings& test : tests) add_unique(kinds, test_phrase(test, text));
  const std::vector<TestSettings> single = one_for_each_measure(tests);
  const bool has_family = std::any_of(single.begin(), single.end(), [&](const TestSettings& test) {
    return row_of_statistic(statistics, test.name, "p_holm").has_value();
  });
  text.say("Statistics comprised {}{}.", listed(kinds),
           has_family ? ", with Holm's adjustment within families of tests" : "");
  for (const TestSettings& test : tests) describe_test_values(test, text);
  describe_incomplete_cases(tests, statistics, text);
}

}  // namespace

Strings methods_paragraph(const Manifest& manifest, const StudyTally& tally, const Table& statistics) {
  const Strings& signals = tally.signals;
  const Protocol& protocol = manifest.protocol;
  MethodsText text(protocol.seed);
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
  if (protocol.artifacts)
    describe_artifacts(*protocol.artifacts, text);
  else
    text.say("No artifact rule was applied.");
  describe_corrections(manifest, text);
  describe_rejections(protocol, tally, text);
  if (makes_any(protocol, {"pcr", "pcr_trials", "pcr_scores"}))
    for (const PcrSettings& pcr : protocol.pcr) describe_phasic(pcr, protocol, tally, text);
  describe_measures(protocol, tally, text);
  describe_statistics(protocol.statistics, statistics, text);
  return text.lines();
}

}  // namespace kardia
