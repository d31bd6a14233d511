// Text with a packet of one channel's samples in each row, after its time stamps, as Polar's apps write it.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// None if the file is not of that kind.
std::optional<RawRecording> read_sample_packets(const SignalSource& source, const SignalSettings& settings);

}  // namespace kardia
