// The edges of a trigger channel.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// Adds its doubts to `notes`.
std::vector<Marker> find_triggers(const Channel& channel, const EventSettings& settings, Strings& notes);
bool has_two_levels(const Channel& channel);
// EDF scales a digital channel too, which leaves its codes a little off whole numbers.
bool is_near_code(double value);

}  // namespace kardia
