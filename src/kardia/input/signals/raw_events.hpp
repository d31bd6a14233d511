// The events that a raw recording brings along: its markers, its triggers, or the file beside it.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// Those of events.channel, or else the markers.
EventFile marked_events(const RawRecording& raw, const EventSettings& settings);
// As that, and with the triggers of the only trigger channel too, if events.channel names none.
EventFile own_events(const RawRecording& raw, const EventSettings& settings);

}  // namespace kardia
