// Lays a file's events on a recording's seconds.
#pragma once
#include "kardia/input/events/event_file.hpp"
#include "kardia/input/settings.hpp"

namespace kardia {

struct PlacedEvents {
  std::vector<Event> events;   // in the recording's seconds, in the order of their onsets
  std::string how;             // a sentence for the user; empty without events
  bool share_a_clock = false;  // both files state their times, so no offset is expected
};

// Doubts go to the recording's notes.
PlacedEvents align_events(const EventFile& file, const EventSettings& settings, Recording& recording);

}  // namespace kardia
