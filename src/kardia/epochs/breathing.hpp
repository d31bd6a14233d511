// The breathing rate of an epoch, from a respiration channel.
#pragma once
#include "kardia/model/measure.hpp"
#include "kardia/model/recording.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

inline constexpr MeasureInfo breathing_hz{
    "breathing_hz", "Breathing rate", "Hz",
    "The breathing rate: as given, or else measured in a respiration channel, or else estimated. A raw "
    "recording with such a channel has it even without `dfa.crossover`."};

// A longer cycle in this epoch spans a pause or a loss of signal.
double longest_breath_s(std::span<const Breath> breaths, const SeriesView& series);
Value measured_breathing_hz(std::span<const Breath> breaths, const SeriesView& series);

// The lengths of the whole breaths in the series' time, without the pauses.
Numbers whole_breaths_s(std::span<const Breath> breaths, const SeriesView& series);

}  // namespace kardia
