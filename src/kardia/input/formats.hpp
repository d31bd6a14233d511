// The formats that hold beats or events, each known by its content.
#pragma once
#include "kardia/input/events/event_file.hpp"
#include "kardia/input/settings.hpp"
#include "kardia/input/source.hpp"
#include "kardia/sheets/grid.hpp"

namespace kardia {

// What a format's file offers to the list in formats.cpp. A format with both beats and events has a file
// for each, under one name. A reader may take the bytes of its source.
struct Format {
  std::string_view name;
  bool (*recognises)(const Source&);
  Recording (*read_beats)(Source&, const BeatSettings&) = nullptr;
  EventFile (*read_events)(Source&, const EventSettings&) = nullptr;
};

// These take a file's bytes as they lie on disk. Their errors do not name the file.
Recording read_beats(Source source, const BeatSettings& settings);
Recording read_beats(Grid grid, const BeatSettings& settings);
EventFile read_events(Source source, const EventSettings& settings);
// Of a file of beats: none, unless its format holds both.
EventFile read_own_events(Source source, const EventSettings& settings);
bool has_own_events(Source source);

// The header that WFDB annotations of this name would use, if it exists.
std::optional<Path> wfdb_header_beside(const Path& path);

}  // namespace kardia
