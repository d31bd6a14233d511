// Respiratory sinus arrhythmia by the method of Porges and Bohrer.
#pragma once

#include "kardia/hrv/settings.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/model/recording.hpp"

namespace kardia {

// The mean logarithm of the variance from 0.12 to 0.4 Hz, over segments of 30 s.
Value porges_bohrer(const SeriesView& series, const Band& edges = {0.12, 0.4});
// The share of a wave's variance that its filters pass, which may be over 1.
double porges_gain(double hz, const Band& band);

}  // namespace kardia
