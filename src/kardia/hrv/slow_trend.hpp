// Smoothness priors, which take the slow trend out of the intervals before any measure.
#pragma once
#include "kardia/hrv/settings.hpp"
#include "kardia/model/recording.hpp"

namespace kardia {

inline constexpr double slow_trend_rate_hz = 4;

// The lengths less their slow trend (Tarvainen et al. 2002), with their mean kept.
Numbers without_slow_trend(const SeriesView& series, const SmoothnessPriorsSettings& settings);

// Waves that are slower than this are mostly removed.
double slow_trend_cutoff_hz(const SmoothnessPriorsSettings& settings);
inline constexpr std::string_view detrended_note =
    "hrv.smoothness_priors has removed most of the slow trend that this measures";

}  // namespace kardia
