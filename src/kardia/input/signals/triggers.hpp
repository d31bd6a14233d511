// Events from inside a raw recording: its markers, or the edges of a trigger channel.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

std::vector<Marker> find_triggers(const Channel& channel, const EventSettings& settings);
bool has_two_levels(const Channel& channel);

// Those of events.channel, or else the markers.
EventFile marked_events(const RawRecording& raw, const EventSettings& settings);
// As that, and with the triggers of the only trigger channel too, if events.channel names none.
EventFile own_events(const RawRecording& raw, const EventSettings& settings);

}  // namespace kardia
