// The parts of `hrv.indices`, each in a file of its own.
#pragma once

#include "kardia/hrv/families.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

inline constexpr std::size_t least_index_intervals = 20;

// 1 if interval i is longer than the one before, -1 if shorter, and 0 if they agree but for rounding noise.
inline int step_sign(NumberSpan lengths, std::size_t i) {
  const double step = lengths[i] - lengths[i - 1];
  return (step > length_slack_ms ? 1 : 0) - (step < -length_slack_ms ? 1 : 0);
}

// Empty, with the reason, if the epoch is too short or the formula divided by zero.
inline Value index_value(const SeriesView& series, double value) {
  return if_enough(
      series.size(), least_index_intervals, "intervals",
      std::isfinite(value) ? value : missing("adjacent intervals do not vary, or there are none"));
}

void add_capacities(const SeriesView& series, EpochResult& result);
void add_fragmentation(const SeriesView& series, EpochResult& result);
void add_simple_indices(const SeriesView& series, EpochResult& result);
// The series must not have been detrended.
void add_stress_index(const SeriesView& series, EpochResult& result);

}  // namespace kardia
