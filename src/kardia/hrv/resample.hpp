// The intervals as an evenly sampled signal.
#pragma once
#include "kardia/model/recording.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

// A spline overshoots across a longer hole, and would add power that was never there.
inline constexpr double longest_spline_hole_s = 3;

inline bool is_long_hole_after(const SeriesView& series, std::size_t i) {
  return series.onset_s[i + 1] - series.end_s[i] > longest_spline_hole_s + time_slack_s;
}

double resampled_size(const SeriesView& series, double rate_hz);
// From the first onset to the last. Needs two intervals.
Numbers resample(const SeriesView& series, double rate_hz);

}  // namespace kardia
