// The methods paragraph of the report, from the settings that were used.

#include "kardia/core/build_info.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/report/outcome.hpp"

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
void describe_artifacts(const ArtifactSettings& settings, MethodsText& text) {
  text.say("Intervals outside {}–{} ms were rejected{}.", settings.limits_ms[0], settings.limits_ms[1],
           settings.labels ? ", as were those next to a beat that the file labelled as not normal" : "");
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
  constexpr std::array phrases{"span(s) rejected", "span(s) kept",     "beat(s) added",
                               "beat(s) deleted",  "trial(s) dropped", "recording(s) left out"};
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
    text.say("In {} recording(s), other settings were used ({}).", with_overrides, listed(keys));
  Strings made;
  for (std::size_t i = 0; i < counts.size(); ++i)
    if (counts.at(i) > 0) made.push_back(fmt::format("{} {}", counts.at(i), phrases.at(i)));
  if (edited > 0)
    text.say("In {} recording(s), corrections were made and recorded: {}.", edited, listed(made));
}

void describe_phasic(const PcrSettings& pcr, MethodsText& text) {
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
  for (const auto& [name, score] : pcr.scores)
    text.say("The score “{}” was the {} change from {} to {} s, {}.", name,
             phrase_for(score.of, {"lowest", "highest", "mean"}), score.from_s, score.to_s,
             phrase_for(pcr.score_on, {"in the average response", "in each trial, and was then averaged"}));
  if (pcr.min_trials > 1) text.say("A condition needed {} trials of a subject.", pcr.min_trials);
}

void describe_epochs(const Protocol& protocol, MethodsText& text) {
  Strings names;
  for (const EpochSettings& epoch : protocol.epochs) {
    const bool has_length = epoch.end_s && !epoch.until;
    const bool is_whole =
        !epoch.event && !epoch.until && !epoch.end_s && !epoch.clock_s && epoch.start_s == 0;
    names.push_back(is_whole
                        ? "the whole recording"
                        : "“" + epoch.name + "”" +
                              (has_length ? " (" + format_number(*epoch.end_s - epoch.start_s) + " s)" : ""));
  }
  text.say("Measures were computed for {}.", listed(names));
  const auto& windows = protocol.windows;
  if (windows && windows->length_s)
    text.say("They were also computed in windows of {} s, every {} s.", *windows->length_s,
             windows->step_s.value_or(*windows->length_s));
  if (windows && windows->length_beats)
    text.say("They were also computed in windows of {} intervals, every {}.", *windows->length_beats,
             windows->step_beats.value_or(*windows->length_beats));
  if (windows && windows->summary)
    text.say("The windows of each epoch were summed up by their mean, median and SD.");
  if (windows && !windows->daily.empty())
    text.say(
        "For {}, the windows were averaged by clock hour, and a 24-hour cosine was fitted to them by least "
        "squares.",
        listed(windows->daily));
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
  text.say("In the test {}, the values{} were {}.", quote(test.name),
           measures.empty() ? "" : " of " + listed(measures), listed(steps));
}

void describe_statistics(const std::vector<TestSettings>& tests, MethodsText& text) {
  Strings kinds;
  for (const TestSettings& test : tests) add_unique(kinds, test_phrase(test, text));
  const bool has_family = std::any_of(tests.begin(), tests.end(),
                                      [](const TestSettings& test) { return test.family.has_value(); });
  text.say("Statistics comprised {}{}.", listed(kinds),
           has_family ? ", with Holm's adjustment within families of tests" : "");
  for (const TestSettings& test : tests) describe_test_values(test, text);
}

}  // namespace

Strings methods_paragraph(const Manifest& manifest, const Strings& signals) {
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
  if (protocol.artifacts)
    describe_artifacts(*protocol.artifacts, text);
  else
    text.say("No artifact rule was applied.");
  describe_corrections(manifest, text);
  for (const PcrSettings& pcr : protocol.pcr) describe_phasic(pcr, text);
  if (protocol.hrv || protocol.dfa) describe_epochs(protocol, text);
  if (protocol.hrv) describe_stage(hrv_families(), *protocol.hrv, text);
  if (protocol.dfa) describe_stage(dfa_families(), *protocol.dfa, text);
  if (!protocol.statistics.empty()) describe_statistics(protocol.statistics, text);
  return text.lines();
}

}  // namespace kardia
