// From a raw recording to its beats and breaths.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// A beat, or with the label ~ a stretch without usable signal.
struct BeatMark {
  double time_s;  // in whole microseconds, so that printing it loses nothing
  char label;
};

struct FoundBeats {
  std::vector<BeatMark> marks;
  SignalFindings findings;  // without the breaths
  std::string channel;
  double rate_hz = 0;
  Clock clock;
  Strings notes;
};

// Refuses a recording in which no channel holds a heartbeat.
FoundBeats find_beats(const RawRecording& raw, const SignalSettings& settings);
bool has_heartbeats(const RawRecording& raw, const SignalSettings& settings);
// None if there is no respiration channel. Doubts go to `notes`.
std::optional<std::vector<Breath>> find_breaths(const RawRecording& raw, const SignalSettings& settings,
                                                Strings& notes);

Recording recording_from_signals(const RawRecording& raw, const BeatSettings& beats,
                                 const SignalSettings& settings);

}  // namespace kardia
