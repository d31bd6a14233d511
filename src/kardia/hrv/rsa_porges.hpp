// Respiratory sinus arrhythmia by the method of Porges and Bohrer.
#pragma once

#include "kardia/model/measure.hpp"
#include "kardia/model/recording.hpp"

namespace kardia {

// The mean logarithm of the variance from 0.12 to 0.4 Hz, over segments of 30 s.
Value porges_bohrer(const SeriesView& series);

}  // namespace kardia
