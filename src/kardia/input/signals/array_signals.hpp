// Signals among the arrays of a MAT or NumPy file: vectors, or the columns of a matrix.
#pragma once
#include "kardia/containers/mat_arrays.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// None if the arrays are no waveform, or hold beats beside it.
std::optional<RawRecording> read_array_signals(const std::vector<MatArray>& arrays, std::string_view format,
                                               const SignalSettings& settings);

}  // namespace kardia
