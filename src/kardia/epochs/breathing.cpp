#include "kardia/epochs/breathing.hpp"

#include "kardia/numeric/summary.hpp"

namespace kardia {

namespace {

Numbers breath_cycles_s(std::span<const Breath> breaths, const SeriesView& series) {
  auto breath = std::lower_bound(breaths.begin(), breaths.end(), series.start_s,
                                 [](const Breath& b, double time_s) { return b.inhale_s < time_s; });
  Numbers onsets_s;
  for (; breath != breaths.end() && breath->inhale_s <= series.stop_s; ++breath)
    onsets_s.push_back(breath->inhale_s);
  return differences(onsets_s);
}

double pause_limit_s(const Numbers& cycles_s) { return 3 * median(cycles_s); }

}  // namespace

double longest_breath_s(std::span<const Breath> breaths, const SeriesView& series) {
  return pause_limit_s(breath_cycles_s(breaths, series));
}

Numbers whole_breaths_s(std::span<const Breath> breaths, const SeriesView& series) {
  Numbers cycles_s = breath_cycles_s(breaths, series);
  const double longest_s = pause_limit_s(cycles_s);
  std::erase_if(cycles_s, [&](double cycle_s) { return cycle_s > longest_s; });
  return cycles_s;
}

Value measured_breathing_hz(std::span<const Breath> breaths, const SeriesView& series) {
  const Numbers cycles_s = whole_breaths_s(breaths, series);
  if (cycles_s.size() < 2) return missing("it needs 2 whole breaths and this epoch has {}", cycles_s.size());
  return {1 / mean(cycles_s), "the breathing rate was measured in the respiration channel"};
}

}  // namespace kardia
