// The rhythm that breathing leaves in the intervals, at any rate that the beats can show.
#pragma once
#include "kardia/hrv/settings.hpp"
#include "kardia/model/recording.hpp"

namespace kardia {

struct BreathingPeak {
  double hz;
  double over_band;  // its density, over the mean density in the band
};

// The highest clear peak from the band's lower edge up to half the heart rate. It goes by beats, and so needs
// no resampling, which could fold a peak. Of a long series it takes a sample.
std::optional<BreathingPeak> find_breathing_peak(const SeriesView& series, const Band& band);

}  // namespace kardia
