// The methods paragraph of the report, from the settings that were used.
#include <set>

#include "kardia/core/build_info.hpp"
#include "kardia/report/report.hpp"

namespace kardia {
namespace {

struct Work {
  std::string_view short_form, reference;
};

constexpr Work kardia_paper{
    "Perakakis et al., 2010",
    "Perakakis P, Joffily M, Taylor M, Guerra P, Vila J (2010). KARDIA: a Matlab software for the analysis "
    "of cardiac interbeat intervals. Computer Methods and Programs in Biomedicine 98:83–89."};
constexpr Work task_force{
    "Task Force, 1996",
    "Task Force of the European Society of Cardiology and the North American Society of Pacing and "
    "Electrophysiology (1996). Heart rate variability: standards of measurement, physiological "
    "interpretation, and clinical use. Circulation 93:1043–1065."};
constexpr Work ho{"Ho et al., 1997",
                  "Ho KKL, Moody GB, Peng CK, et al. (1997). Predicting survival in heart failure case and "
                  "control subjects by use of fully automated methods for deriving nonlinear and "
                  "conventional indices of heart rate dynamics. Circulation 96:842–848."};
constexpr Work lipponen{
    "Lipponen and Tarvainen, 2019",
    "Lipponen JA, Tarvainen MP (2019). A robust algorithm for heart rate variability time series artefact "
    "correction using novel beat classification. Journal of Medical Engineering & Technology 43:173–181."};
constexpr Work tarvainen{
    "Tarvainen et al., 2002",
    "Tarvainen MP, Ranta-aho PO, Karjalainen PA (2002). An advanced detrending method with application to "
    "HRV analysis. IEEE Transactions on Biomedical Engineering 49:172–175."};
constexpr Work richman{"Richman and Moorman, 2000",
                       "Richman JS, Moorman JR (2000). Physiological time-series analysis using approximate "
                       "entropy and sample entropy. American Journal of Physiology 278:H2039–H2049."};
constexpr Work peng{
    "Peng et al., 1995",
    "Peng CK, Havlin S, Stanley HE, Goldberger AL (1995). Quantification of scaling exponents and crossover "
    "phenomena in nonstationary heartbeat time series. Chaos 5:82–87."};
constexpr Work perakakis{
    "Perakakis et al., 2009",
    "Perakakis P, Taylor M, Martinez-Nieto E, Revithi I, Vila J (2009). Breathing frequency bias in fractal "
    "analysis of heart rate variability. Biological Psychology 82:82–88."};
constexpr Work echeverria{
    "Echeverría et al., 2003",
    "Echeverría JC, Woolfson MS, Crowe JA, Hayes-Gill BR, Croaker GDH, Vyas H (2003). Interpretation of "
    "heart rate variability via detrended fluctuation analysis and αβ filter. Chaos 13:467–475."};
constexpr Work francis{
    "Francis et al., 2002",
    "Francis DP, Willson K, Georgiadou P, et al. (2002). Physiological basis of fractal complexity "
    "properties of heart rate variability in man. Journal of Physiology 542:619–629."};
constexpr Work priestley{"Priestley and Subba Rao, 1969",
                         "Priestley MB, Subba Rao T (1969). A test for non-stationarity of time-series. "
                         "Journal of the Royal Statistical Society B 31:140–149."};
constexpr Work tan{
    "Tan et al., 2009",
    "Tan CO, Cohen MA, Eckberg DL, Taylor JA (2009). Fractal properties of human heart period variability: "
    "physiological and methodological implications. Journal of Physiology 587:3929–3941."};

std::string listed(Strings items) {
  if (items.size() < 2) return join(items, "");
  const std::string last = items.back();
  items.pop_back();
  return join(items, ", ") + " and " + last;
}

template <class Enum>
std::string_view pick(Enum value, std::initializer_list<std::string_view> phrases) {
  return phrases.begin()[static_cast<std::size_t>(value)];
}

std::string percent(double share) { return format_number(100 * share) + "%"; }

class Paragraph {
 public:
  explicit Paragraph(const Protocol& protocol) {
    say("Heartbeat intervals were analysed with kardia-cli {}, a successor of KARDIA ({}).", program_version,
        cite(kardia_paper));
    if (protocol.artifacts)
      artifacts(*protocol.artifacts);
    else
      say("No artifact rule was applied.");
    for (const PcrSettings& pcr : protocol.pcr) phasic(pcr);
    if (protocol.hrv || protocol.dfa) epochs(protocol);
    if (protocol.hrv) hrv(*protocol.hrv);
    if (protocol.dfa) dfa(*protocol.dfa, protocol.seed);
    if (!protocol.statistics.empty()) statistics(protocol.statistics);
  }

  Strings lines() const {
    Strings result{join(sentences_, " ")};
    result.insert(result.end(), references_.begin(), references_.end());
    return result;
  }

 private:
  template <class... Args>
  void say(fmt::format_string<Args...> sentence, Args&&... args) {
    sentences_.push_back(fmt::format(sentence, std::forward<Args>(args)...));
  }

  std::string_view cite(const Work& work) {
    references_.emplace(work.reference);
    return work.short_form;
  }

  void artifacts(const ArtifactSettings& settings) {
    say("Intervals outside {}–{} ms were rejected{}.", settings.limits_ms[0], settings.limits_ms[1],
        settings.labels ? ", as were those next to a beat that the file labelled as not normal" : "");
    if (settings.rule == ArtifactRule::running_mean)
      say("So were intervals that differed by more than {} from the mean of their {} neighbours ({}).",
          percent(settings.tolerance), settings.neighbours, cite(ho));
    if (settings.rule == ArtifactRule::adaptive)
      say("Ectopic, missed and extra beats were found by adaptive thresholds (after {}).", cite(lipponen));
    say("{} An epoch was analysed if more than {} of its intervals were kept and they covered at least {} of "
        "it.",
        pick(settings.action, {"Rejected intervals were removed.", "Holes of up to 5 s were interpolated."}),
        percent(settings.min_qualified), percent(settings.min_coverage));
  }

  void phasic(const PcrSettings& pcr) {
    const std::string_view what = pcr.unit == PcrUnit::bpm ? "heart rate" : "heart period";
    if (pcr.method == PcrMethod::cdr)
      say("The cardiac defence response ({}) was described by ten medians of second-by-second {} over 80 s, "
          "against a 15 s baseline.",
          pcr.name, what);
    else
      say("For the phasic response ({}), {} was {} every {} s up to {} s after each event, against a {} s "
          "baseline.",
          pcr.name, what,
          pick(pcr.method,
               {"averaged over fractions of cardiac cycles", "", "taken from the running interval",
                "interpolated linearly", "interpolated by a cubic spline"}),
          *pcr.step_s, *pcr.end_s, -*pcr.start_s);
    say("Trials that reached outside the recording, met a hole of over 5 s or had over {} of their time "
        "rejected were dropped.",
        percent(pcr.max_rejected));
  }

  void epochs(const Protocol& protocol) {
    Strings names;
    for (const EpochSettings& epoch : protocol.epochs) {
      const bool has_length = epoch.end_s && !epoch.until;
      const bool is_whole =
          !epoch.event && !epoch.until && !epoch.end_s && !epoch.clock_s && epoch.start_s == 0;
      names.push_back(
          is_whole ? "the whole recording"
                   : "“" + epoch.name + "”" +
                         (has_length ? " (" + format_number(*epoch.end_s - epoch.start_s) + " s)" : ""));
    }
    say("Measures were computed for {}.", listed(names));
    const auto& windows = protocol.windows;
    if (windows && windows->length_s)
      say("They were also computed in windows of {} s, every {} s.", *windows->length_s,
          windows->step_s.value_or(*windows->length_s));
    if (windows && windows->length_beats)
      say("They were also computed in windows of {} intervals, every {}.", *windows->length_beats,
          windows->step_beats.value_or(*windows->length_beats));
  }

  void spectrum(const SpectrumSettings& settings) {
    const std::string_view trend = pick(settings.detrend, {"the mean", "the linear trend"});
    if (settings.method == SpectrumMethod::lomb)
      return say("The spectrum was the Lomb–Scargle periodogram of the intervals, less {}.", trend);
    std::string method = "the fast Fourier transform";
    if (settings.method == SpectrumMethod::ar)
      method = fmt::format("a Burg autoregressive model of order {}", settings.ar_order);
    if (settings.method == SpectrumMethod::welch)
      method = fmt::format("Welch's method ({} s segments, {} overlap)", settings.segment_s,
                           percent(settings.overlap));
    say("The series was resampled at {} Hz by a cubic spline, and its spectrum estimated by {}{}, after "
        "removing {} and with {} window.",
        settings.rate_hz, method, settings.points ? fmt::format(" at {} points", *settings.points) : "",
        trend, pick(settings.window, {"a Hann", "a Hamming", "a Blackman", "a Bartlett", "no"}));
  }

  void hrv(const HrvSettings& settings) {
    if (settings.smoothness_priors)
      say("Slow trends were first removed by smoothness priors (λ = {}; {}).",
          settings.smoothness_priors->lambda, cite(tarvainen));
    say("Time-domain and geometric measures followed the standard definitions ({}), with successive "
        "differences taken only between adjacent intervals.",
        cite(task_force));
    if (settings.spectrum) {
      spectrum(*settings.spectrum);
      Strings bands;
      for (const auto& [name, band] : settings.bands)
        bands.push_back(fmt::format("{} ({}–{} Hz)", name, band[0], band[1]));
      say("Power was summed in the bands {}.", listed(bands));
    }
    if (settings.entropy)
      say("Sample and approximate entropy used m = {} and r = {} SD ({}).", settings.entropy->dimension,
          settings.entropy->tolerance, cite(richman));
  }

  void dfa(const DfaSettings& settings, std::size_t seed) {
    Strings ranges;
    for (const auto& [name, range] : settings.ranges) {
      ranges.push_back(fmt::format(
          "{} over {} to {} beats{}", name, range.low,
          range.high_percent ? percent(*range.high_percent / 100) + " of the" : std::to_string(range.high),
          range.per_decade ? fmt::format(" ({} sizes a decade)", *range.per_decade) : ""));
    }
    say("Detrended fluctuation analysis of order {} ({}) used {}{}.", settings.order, cite(peng),
        pick(settings.boxes, {"boxes laid from both ends", "boxes laid from the start", "sliding boxes"}),
        ranges.empty() ? "" : ", and gave " + listed(ranges));
    if (const auto& crossover = settings.crossover) {
      const std::string rate = crossover->breathing_hz ? fmt::format("at {} Hz", *crossover->breathing_hz)
                                                       : (crossover->breathing_hz_by_condition.empty()
                                                              ? "estimated from the spectrum"
                                                              : "given by condition, or else estimated");
      say("Between {} and {} beats, exponents were fitted below and above the breathing period, {} ({}).",
          crossover->range[0], crossover->range[1], rate, cite(perakakis));
    }
    if (settings.pattern)
      say("The scaling pattern was tracked by an αβ filter (δ = {}, Q = {}; {}).", settings.pattern->delta,
          settings.pattern->q, cite(echeverria));
    if (settings.from_spectrum)
      say("Exponents were also derived from the frequency-weighted spectrum ({}).", cite(francis));
    if (settings.stationarity)
      say("The series and its differences were tested for stationarity ({}; {}).", cite(priestley),
          cite(tan));
    if (const auto& confidence = settings.confidence) {
      say("{} confidence intervals were percentiles of {} replicates (seed {}), made {} (after {}).",
          percent(confidence->level), confidence->replicates, seed,
          pick(confidence->method,
               {"by an autoregressive sieve bootstrap", "as fractional Gaussian noise",
                "by shuffling the residuals of an autoregressive model",
                "as fractional Gaussian noise where that model fitted, and else by shuffling residuals"}),
          cite(tan));
    }
  }

  void statistics(const std::vector<TestSettings>& tests) {
    Strings kinds;
    for (const TestSettings& test : tests) {
      add_unique(kinds, pick(test.test, {"descriptive statistics", "paired t-tests", "Welch's t-tests",
                                         "Wilcoxon signed-rank tests", "Wilcoxon rank-sum tests",
                                         "repeated-measures ANOVA with the Greenhouse–Geisser correction",
                                         "Bland–Altman limits with Lin's concordance",
                                         "z-tests of each subject's exponents"}));
    }
    const bool has_family = std::any_of(tests.begin(), tests.end(),
                                        [](const TestSettings& test) { return test.family.has_value(); });
    say("Statistics comprised {}{}.", listed(kinds),
        has_family ? ", with Holm's adjustment within families of tests" : "");
  }

  Strings sentences_;
  std::set<std::string> references_;
};

}  // namespace

Strings methods_paragraph(const Protocol& protocol) { return Paragraph(protocol).lines(); }

}  // namespace kardia
