// The geometric measures, which come from the histogram of the intervals.
#include "kardia/hrv/families.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo triangular_index{"triangular_index", "HRV triangular index", "",
                                       "The number of intervals, divided by the number in the fullest bin of "
                                       "their histogram. Bins are 1/128 s wide."};
constexpr MeasureInfo tinn{"tinn", "TINN", "ms",
                           "The width at the base of the triangle that fits that histogram best."};
constexpr double bin_ms = 1000.0 / 128;
constexpr double most_bins = 1e6;

// How many bins from the apex the side of the best triangle reaches zero. `counts` starts at the apex.
template <class Iterator>
double best_foot(Iterator counts, Iterator end) {
  const double height = *counts;
  double total = 0;
  double moment = 0;
  double best = 1;
  double least_error = 0;
  // With the foot at w, the squared error less its constant part follows from two running sums.
  for (double w = 2; ++counts != end; ++w) {
    total += *counts;
    moment += *counts * (w - 1);
    const double error = height * (w - 1) * (2 * w - 1) / (6 * w) - 2 * (total - moment / w);
    if (error < least_error - 1e-9) {
      least_error = error;
      best = w;
    }
  }
  return best;
}

void add_histogram_measures(const HrvInput& input, EpochResult& result) {
  const SeriesView& series = input.series;
  const auto bin_of = [](double length_ms) { return std::floor((length_ms + length_slack_ms) / bin_ms); };
  const auto [shortest, longest] = extremes(series.length_ms);
  const double first_bin = bin_of(shortest);
  const double bins = bin_of(longest) - first_bin + 1;
  if (series.size() < 2 || bins > most_bins) {
    const Value none = bins > most_bins
                           ? missing("an interval lasts {} ms; turn the artifact stage on", longest)
                           : missing("it needs 2 intervals and this epoch has {}", series.size());
    result.add(triangular_index, none);
    result.add(tinn, none);
    return;
  }
  Numbers counts(static_cast<std::size_t>(bins));
  for (const double length : series.length_ms)
    ++counts[static_cast<std::size_t>((length + length_slack_ms) / bin_ms) -
             static_cast<std::size_t>(first_bin)];
  const auto apex = std::max_element(counts.begin(), counts.end());
  result.add(triangular_index, real(series.size()) / *apex);
  result.add(tinn, bins == 1
                       ? missing("all intervals fall in one bin")
                       : Value(bin_ms * (best_foot(apex, counts.end()) +
                                         best_foot(std::make_reverse_iterator(apex + 1), counts.rend()))));
}

constexpr Work task_force{
    "Task Force, 1996",
    "Task Force of the European Society of Cardiology and the North American Society of Pacing and "
    "Electrophysiology (1996). Heart rate variability: standards of measurement, physiological "
    "interpretation, and clinical use. Circulation 93:1043–1065."};

// One sentence serves this family and the time domain.
void describe_standard_measures(const HrvSettings& /*settings*/, MethodsText& text) {
  text.say(
      "Time-domain and geometric measures followed the standard definitions ({}), with successive "
      "differences taken only between adjacent intervals.",
      text.cite(task_force));
}

}  // namespace

HrvFamily histogram_family() {
  return {.measure = add_histogram_measures, .describe = describe_standard_measures};
}

}  // namespace kardia
