// The families of HRV measures. Each adds all its measures, with a reason for any that cannot be had.
#pragma once
#include "kardia/core/measure.hpp"
#include "kardia/core/recording.hpp"
#include "kardia/hrv/settings.hpp"

namespace kardia {

void add_time_domain(const SeriesView& series, const HrvSettings& settings, EpochResult& result);
void add_histogram_measures(const SeriesView& series, const HrvSettings& settings, EpochResult& result);
void add_frequency_domain(const SeriesView& series, const HrvSettings& settings, EpochResult& result);
void add_entropy(const SeriesView& series, const HrvSettings& settings, EpochResult& result);

// The lengths less their slow trend (Tarvainen et al. 2002), with their mean kept.
Numbers without_slow_trend(const SeriesView& series, const SmoothnessPriorsSettings& settings);

}  // namespace kardia
