// The _physioevents files of BIDS, which hold the markers of the physio file with the same name.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

std::optional<Path> physio_events_of(const Path& physio_file);

// `channels` are those of the physio file.
void add_physio_events(const Path& file, std::span<const Channel> channels, RawRecording& raw);

}  // namespace kardia
