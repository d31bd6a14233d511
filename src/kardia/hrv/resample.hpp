// The intervals as an evenly sampled signal.
#pragma once
#include "kardia/core/recording.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

double resampled_size(const SeriesView& series, double rate_hz);
// From the first onset to the last. Needs two intervals.
Numbers resample(const SeriesView& series, double rate_hz);

}  // namespace kardia
