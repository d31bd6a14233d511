// Respiratory sinus arrhythmia: the family, and the peak-to-valley method.
#include "kardia/epochs/breathing.hpp"
#include "kardia/hrv/breathing_peak.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/hrv/rsa_porges.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

struct RsaSettings {
  std::string inhale = "inhale", exhale = "exhale";
  Band band{0.12, 0.4};
};

constexpr MeasureInfo rsa_porges{
    "rsa_porges", "RSA, Porges–Bohrer", "ln ms^2",
    "Logarithm of the variance in `hrv.rsa.band`, by the method of Porges and Bohrer."};
constexpr MeasureInfo rsa_peak_valley{
    "rsa_peak_valley", "RSA, peak to valley", "ms",
    "Longest interval of breathing out less the shortest of breathing in, averaged over breaths."};
constexpr MeasureInfo rsa_breaths_skipped{
    "rsa_breaths_skipped", "Skipped breaths", "count",
    "Breaths left out of that, for a hole or a phase without a whole interval."};

// The heart answers a breath about this much later.
constexpr double phase_lag_s = 0.75;

// Each inhalation with the one exhalation that follows it; NaN if there is none, or several.
std::vector<Breath> breaths_in_events(std::span<const Event> events, const RsaSettings& settings) {
  std::vector<Breath> breaths;
  std::size_t exhalations = 0;
  for (const Event& event : events) {
    if (event.code == settings.inhale) {
      breaths.push_back({.inhale_s = event.onset_s, .exhale_s = no_value});
      exhalations = 0;
    } else if (event.code == settings.exhale && !breaths.empty()) {
      breaths.back().exhale_s = ++exhalations == 1 ? event.onset_s : no_value;
    }
  }
  return breaths;
}

// The intervals with both beats from the phase's onset up to, and without, its end and the lag.
NumberSpan phase_intervals(const SeriesView& series, double onset_s, double end_s) {
  const auto first = std::lower_bound(series.onset_s.begin(), series.onset_s.end(), onset_s - time_slack_s) -
                     series.onset_s.begin();
  const auto last =
      std::lower_bound(series.end_s.begin(), series.end_s.end(), end_s + phase_lag_s - time_slack_s) -
      series.end_s.begin();
  return {series.length_ms.begin() + first, series.length_ms.begin() + std::max(first, last)};
}

bool has_hole_between(const SeriesView& series, double from_s, double to_s) {
  auto i = static_cast<std::size_t>(std::upper_bound(series.onset_s.begin(), series.onset_s.end(), from_s) -
                                    series.onset_s.begin());
  for (i = std::max<std::size_t>(i, 1); i < series.size() && series.end_s[i - 1] < to_s; ++i)
    if (series.adjacent[i] == 0) return true;
  return false;
}

// NaN if the breath cannot be scored.
double score_breath(const SeriesView& series, const Breath& breath, double next_s) {
  if (!(breath.exhale_s < next_s) || has_hole_between(series, breath.inhale_s, next_s + phase_lag_s))
    return no_value;
  const NumberSpan in = phase_intervals(series, breath.inhale_s, breath.exhale_s);
  const NumberSpan out = phase_intervals(series, breath.exhale_s, next_s);
  return in.empty() || out.empty() ? no_value : std::max(0.0, extremes(out).second - extremes(in).first);
}

void add_peak_valley(const SeriesView& series, std::span<const Breath> breaths, double longest_s,
                     EpochResult& result) {
  Numbers scores;
  for (std::size_t i = 1; i < breaths.size(); ++i) {
    const double start_s = breaths[i - 1].inhale_s;
    const double next_s = breaths[i].inhale_s;
    if (start_s < series.start_s - time_slack_s || next_s > series.stop_s + time_slack_s) continue;
    scores.push_back(next_s - start_s > longest_s ? no_value : score_breath(series, breaths[i - 1], next_s));
  }
  const std::size_t skipped = std::erase_if(scores, [](double score) { return std::isnan(score); });
  result.add(rsa_peak_valley,
             if_enough(scores.size(), 1, "whole breath with intervals in both phases", mean(scores)));
  result.add(rsa_breaths_skipped, real(skipped));
}

// The same swing reads otherwise at another breathing rate.
std::string doubt_about_breathing(const HrvInput& input, const Band& band) {
  double hz = input.signal != nullptr && input.signal->breaths
                  ? measured_breathing_hz(*input.signal->breaths, input.series).number
                  : no_value;
  if (const auto peak = std::isnan(hz) ? find_breathing_peak(input.series, band) : std::nullopt)
    hz = peak->hz;
  // Infants and small animals have such hearts, and breathe faster too.
  if (hz > band[1] || (std::isnan(hz) && band[1] <= 0.4 && mean(input.series.length_ms) < 500))
    return fmt::format(
        "breathing is likely to be faster than the band's {} Hz; set age_group or hrv.rsa.band", band[1]);
  const double bias = std::isnan(hz) ? 0 : std::log(porges_gain(hz, band));
  return std::abs(bias) > 0.25 ? fmt::format(
                                     "at this breathing rate, {:.0f} a minute, the method's filters {} the "
                                     "value by about {:.1f}",
                                     60 * hz, bias > 0 ? "raise" : "lower", std::abs(bias))
                               : "";
}

constexpr std::string_view peak_to_valley = "peak_to_valley";

void add_rsa(const HrvInput& input, const RsaSettings& settings, EpochResult& result) {
  Value in_band = porges_bohrer(input.series, settings.band);
  if (in_band.known()) in_band.remark(doubt_about_breathing(input, settings.band));
  result.add(rsa_porges, in_band);
  if (const std::vector<Breath> marked = breaths_in_events(input.events, settings); !marked.empty()) {
    add_peak_valley(input.series, marked, HUGE_VAL, result);
  } else if (input.signal != nullptr && input.signal->breaths) {
    add_peak_valley(input.series, *input.signal->breaths,
                    longest_breath_s(*input.signal->breaths, input.series), result);
  } else {
    for (const MeasureInfo* info : {&rsa_peak_valley, &rsa_breaths_skipped})
      result.add(*info,
                 missing("it needs breaths; give a respiration channel, or events with the codes {} and {}",
                         quote(settings.inhale), quote(settings.exhale)));
  }
  if (result.find(rsa_peak_valley.name)->known()) result.methods.push_back(peak_to_valley);
}

constexpr Work porges{
    "Porges and Bohrer, 1990",
    "Porges SW, Bohrer RE (1990). The analysis of periodic processes in psychophysiological research. In "
    "Cacioppo JT, Tassinary LG (eds), Principles of Psychophysiology. Cambridge University Press."};

constexpr Work grossman{
    "Grossman et al., 1990",
    "Grossman P, van Beek J, Wientjes C (1990). A comparison of three quantification methods for "
    "estimation of respiratory sinus arrhythmia. Psychophysiology 27:702–714."};

void describe_rsa(const RsaSettings& settings, MethodsText& text) {
  text.say("Respiratory sinus arrhythmia was the log variance from {} to {} Hz in 30-s segments ({}).",
           settings.band[0], settings.band[1], text.cite(porges));
  if (text.uses(peak_to_valley) != 0U)
    text.say("Where the breaths were known, it was also the mean peak-to-valley difference ({}).",
             text.cite(grossman));
}

void check_rsa(const RsaSettings& settings, const HrvSettings& /*hrv*/, const SettingsCheck& context) {
  if (settings.band[0] >= settings.band[1])
    context.problems.add("hrv.rsa.band must go from a lower frequency to a higher one");
}

}  // namespace

HrvFamily rsa_family() {
  using namespace codec;
  using S = RsaSettings;
  return SwitchedHrvFamily<S>{
      .key = "rsa",
      .help = "Respiratory sinus arrhythmia.",
      .settings =
          {field("inhale", &S::inhale, text(),
                 "The code of the events at which a breath starts. Without such events, the "
                 "respiration channel is used."),
           field("exhale", &S::exhale, text(), "The code of those at which breathing out starts."),
           field("band", &S::band, pair(number(0.04, 20)),
                 "The band of `rsa_porges`, in Hz. Its default follows `age_group` and `signal.species`.")},
      .measure = add_rsa,
      .describe = describe_rsa,
      .check = check_rsa};
}

}  // namespace kardia
