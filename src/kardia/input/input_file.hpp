// Opens a file that may be a raw recording, or hold beats or events.
#pragma once
#include "kardia/input/formats.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

struct OpenedFile {
  SignalSource source;
  std::optional<RawRecording> raw;

  // For the readers of beats and events, which take a file whole.
  Source whole() const;
};

// Errors do not name the file. A table is no signal if `beats` says which of its columns holds them.
OpenedFile open_file(const Path& path, const BeatSettings& beats, const SignalSettings& settings);
OpenedFile open_bytes(const Path& path, const RandomBytes& file, const BeatSettings& beats,
                      const SignalSettings& settings);

// Detects the beats or reads them, and notes the settings that were meant for the other kind of file.
Recording recording_of(const OpenedFile& opened, const BeatSettings& beats, const SignalSettings& signal);

// The other files that reading this one depends on. None if it cannot be read.
std::vector<Path> companion_files(const Path& path, const RandomBytes* opened = nullptr);

}  // namespace kardia
