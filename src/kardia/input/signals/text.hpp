// Signals in the columns of any text table.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// None if the file is no such table.
std::optional<RawRecording> read_text_signals(const SignalSource& source, const SignalSettings& settings);

}  // namespace kardia
