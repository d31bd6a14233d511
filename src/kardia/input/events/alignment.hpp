// Lays a file's events on a recording's seconds.
#pragma once
#include "kardia/input/events/event_file.hpp"
#include "kardia/input/settings.hpp"

namespace kardia {

// In the recording's seconds, in the order of their onsets. Doubts go to the recording's notes.
std::vector<Event> align_events(const EventFile& file, const EventSettings& settings, Recording& recording);

}  // namespace kardia
