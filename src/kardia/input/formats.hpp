// The formats that hold beats or events, each known by its content.
#pragma once
#include <variant>

#include "kardia/input/settings.hpp"
#include "kardia/input/source.hpp"

namespace kardia {

// A number in the file's unit, or a clock time.
using Moment = std::variant<double, StartTime>;

inline constexpr std::string_view uncoded_event = "event";

struct RawEvent {
  Moment onset;
  std::string code;
  std::optional<double> duration;
  std::optional<Moment> end;
};

// Events as a file gives them, before they are laid on a recording.
struct EventFile {
  std::vector<RawEvent> events;
  std::string format, column;
  std::string unit, duration_unit;  // where the file states them
  bool has_codes = true;
  Strings notes;
};

// These take a file's bytes as they lie on disk. Their errors do not name the file.
Recording read_beats(Source source, const BeatSettings& settings);
EventFile read_events(Source source, const EventSettings& settings);

// In the recording's seconds, in the order of their onsets. Doubts go to the recording's notes.
std::vector<Event> align_events(const EventFile& file, const EventSettings& settings, Recording& recording);

// Another file that reading this one depends on, if it exists.
std::optional<Path> companion_file(const Path& path);

}  // namespace kardia
