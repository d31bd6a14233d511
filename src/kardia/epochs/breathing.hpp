// The breathing rate of an epoch, from a respiration channel.
#pragma once
#include "kardia/core/measure.hpp"
#include "kardia/core/recording.hpp"

namespace kardia {

inline constexpr MeasureInfo breathing_hz{
    "breathing_hz", "Hz",
    "The breathing rate: as given, or else measured in a respiration channel, or else estimated. A raw "
    "recording with such a channel has it even without `dfa.crossover`."};

Value measured_breathing_hz(std::span<const Breath> breaths, const SeriesView& series);

}  // namespace kardia
