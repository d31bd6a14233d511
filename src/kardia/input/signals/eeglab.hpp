// EEGLAB's datasets: a MAT file that holds its samples, or names the .fdt file that does.
#pragma once
#include "kardia/containers/mat_arrays.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// None if the arrays are no dataset, or `settings` names a channel by its variable, as in any other MAT file.
std::optional<RawRecording> read_eeglab_arrays(const std::vector<MatArray>& arrays,
                                               const SignalSource& source, const SignalSettings& settings);

}  // namespace kardia
