// Heart rate turbulence (Schmidt et al. 1999).
#include <numeric>

#include "kardia/hrv/families.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo turbulence_count{"turbulence_count", "Isolated ventricular beats", "count",
                                       "Ventricular beats that stand alone in a steady rhythm."};
constexpr MeasureInfo turbulence_onset{
    "turbulence_onset", "Turbulence onset", "%",
    "Change from the two intervals before such a beat to the two after its pause."};
constexpr MeasureInfo turbulence_slope{"turbulence_slope", "Turbulence slope", "ms/beat",
                                       "Steepest lengthening over five of the 15 intervals after the pause."};

// A stretch has these intervals: those before, the coupling interval, the pause, and those after.
constexpr std::size_t intervals_before = 5;
constexpr std::size_t intervals_after = 15;
constexpr std::size_t first_after = intervals_before + 2;
constexpr std::size_t stretch_intervals = first_after + intervals_after;
constexpr std::size_t least_ectopic_beats = 5;

bool is_steady(NumberSpan lengths, double reference) {
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    if (lengths[i] < 300 - length_slack_ms || lengths[i] > 2000 + length_slack_ms ||
        std::abs(lengths[i] - reference) > 0.2 * reference + length_slack_ms ||
        (i > 0 && std::abs(lengths[i] - lengths[i - 1]) > 200 + length_slack_ms))
      return false;
  }
  return true;
}

// The artifact stage would reject the beat itself, so only labels, a sensor's flags, gaps and edits count.
bool is_usable_stretch(const Beats& beats, std::size_t first) {
  for (std::size_t k = 0; k <= stretch_intervals; ++k) {
    if (beats.classes[first + k] != (k == intervals_before + 1 ? BeatClass::ventricular : BeatClass::normal))
      return false;
  }
  for (std::size_t k = 0; k < stretch_intervals; ++k) {
    const Status status = beats.status[first + k];
    const bool is_sinus = k < intervals_before || k >= first_after;
    if (status == Status::gap || status == Status::edited || (is_sinus && status == Status::abnormal_label))
      return false;
  }
  const NumberSpan x = NumberSpan(beats.length_ms).subspan(first, stretch_intervals);
  const double reference = mean(x.first(intervals_before));
  return x[intervals_before] <= 0.8 * reference + length_slack_ms &&
         x[intervals_before + 1] >= 1.2 * reference - length_slack_ms &&
         is_steady(x.first(intervals_before), reference) && is_steady(x.last(intervals_after), reference);
}

std::vector<NumberSpan> ectopic_stretches(const Beats& beats, const SeriesView& epoch) {
  std::vector<NumberSpan> stretches;
  const auto from = std::lower_bound(beats.beat_s.begin(), beats.beat_s.end(), epoch.start_s - time_slack_s);
  for (auto first = static_cast<std::size_t>(from - beats.beat_s.begin());
       first + stretch_intervals <= beats.size() &&
       beats.beat_s[first + stretch_intervals] <= epoch.stop_s + time_slack_s;
       ++first)
    if (is_usable_stretch(beats, first))
      stretches.push_back(NumberSpan(beats.length_ms).subspan(first, stretch_intervals));
  return stretches;
}

double steepest_slope(NumberSpan lengths) {
  constexpr std::array<double, 5> positions{0, 1, 2, 3, 4};
  double steepest = -HUGE_VAL;
  for (std::size_t i = 0; i + positions.size() <= lengths.size(); ++i)
    steepest = std::max(steepest, fit_line(positions, lengths.subspan(i, positions.size())).slope);
  return steepest;
}

void add_turbulence(const HrvInput& input, const NoOptions& /*options*/, EpochResult& result) {
  if (input.beats == nullptr || input.beats->classes.empty() ||
      (input.signal != nullptr && input.signal->is_pulse)) {
    for (const MeasureInfo* info : {&turbulence_count, &turbulence_onset, &turbulence_slope})
      result.add(*info,
                 missing("it needs labelled beats; give the raw ECG, or a file with labels such as N and V"));
    return;
  }
  const std::vector<NumberSpan> stretches = ectopic_stretches(*input.beats, input.series);
  Numbers onsets;
  Numbers average(stretch_intervals);
  for (const NumberSpan x : stretches) {
    onsets.push_back(
        100 *
        ((x[first_after] + x[first_after + 1]) / (x[intervals_before - 2] + x[intervals_before - 1]) - 1));
    for (std::size_t k = 0; k < x.size(); ++k) average[k] += x[k] / real(stretches.size());
  }
  const auto of_enough = [&](double value) {
    return if_enough(stretches.size(), least_ectopic_beats, "usable ventricular beats", value);
  };
  result.add(turbulence_count, real(stretches.size()));
  result.add(turbulence_onset, of_enough(mean(onsets)));
  result.add(turbulence_slope, of_enough(steepest_slope(NumberSpan(average).last(intervals_after))));
  if (!result.keeps_curves || stretches.size() < least_ectopic_beats) return;
  const double level = (average[intervals_before - 2] + average[intervals_before - 1]) / 2;
  for (double& length : average) length -= level;
  Curve& curve = result.curves["turbulence"] = {.x = Numbers(stretch_intervals), .y = average};
  std::iota(curve.x.begin(), curve.x.end(), -real(intervals_before + 1));
}

constexpr Work bauer_2008{"Bauer et al., 2008",
                          "Bauer A, Malik M, Schmidt G, et al. (2008). Heart rate turbulence: standards of "
                          "measurement, physiological interpretation, and clinical use. Journal of the "
                          "American College of Cardiology 52:1353–1365."};

void describe_turbulence(const NoOptions& /*options*/, MethodsText& text) {
  text.say(
      "Heart rate turbulence ({}) used ventricular beats with 5 steady sinus intervals before and 15 after, "
      "and needed five of them.",
      text.cite(bauer_2008));
}

}  // namespace

HrvFamily turbulence_family() {
  return SwitchedHrvFamily<NoOptions>{
      .key = "turbulence",
      .help = "Heart rate turbulence after ventricular beats. It needs labels, or a raw ECG.",
      .measure = add_turbulence,
      .describe = describe_turbulence};
}

}  // namespace kardia
