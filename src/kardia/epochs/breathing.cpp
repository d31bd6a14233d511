#include "kardia/epochs/breathing.hpp"

#include "kardia/numeric/summary.hpp"

namespace kardia {

Value measured_breathing_hz(std::span<const Breath> breaths, const SeriesView& series) {
  auto breath = std::lower_bound(breaths.begin(), breaths.end(), series.start_s,
                                 [](const Breath& b, double time_s) { return b.inhale_s < time_s; });
  Numbers onsets_s;
  for (; breath != breaths.end() && breath->inhale_s <= series.stop_s; ++breath)
    onsets_s.push_back(breath->inhale_s);
  Numbers cycles_s = differences(onsets_s);
  // A cycle that long spans a pause or a loss of signal.
  const double longest_s = 3 * median(cycles_s);
  std::erase_if(cycles_s, [&](double cycle_s) { return cycle_s > longest_s; });
  if (cycles_s.size() < 2) return missing("it needs 2 whole breaths and this epoch has {}", cycles_s.size());
  return {1 / mean(cycles_s), "the breathing rate was measured in the respiration channel"};
}

}  // namespace kardia
