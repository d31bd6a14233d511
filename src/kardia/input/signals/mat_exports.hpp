// The MAT files that AcqKnowledge and LabChart export.
#pragma once
#include "kardia/containers/mat_arrays.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// None if the arrays are those of neither.
std::optional<RawRecording> read_mat_export(const std::vector<MatArray>& arrays);

// A channel for each column, or for each row of a wide matrix. `names` are used if there is one for each.
void add_matrix_channels(const MatArray& matrix, const Strings& names, double rate_hz, RawRecording& raw);

}  // namespace kardia
