// The events that go with a recording: its own, or those of another file.
#pragma once
#include "kardia/input/events/alignment.hpp"
#include "kardia/input/input_file.hpp"

namespace kardia {

// Both add their doubts to the recording's notes.
PlacedEvents place_own_events(const OpenedFile& opened, const EventSettings& settings, Recording& recording);
// `name` is that of the other file, for those notes.
PlacedEvents place_events_of(const OpenedFile& other, std::string_view name, const EventSettings& settings,
                             Recording& recording);

// A table here is one of events, whatever its headings suggest.
inline const BeatSettings as_events{.kind = BeatKind::times};

}  // namespace kardia
