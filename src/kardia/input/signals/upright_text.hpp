// Samples that lie otherwise than down the columns of a text file, rewritten so that they do.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// Of a file with a long line for each channel. None if it is another.
std::optional<SignalSource> rows_as_columns(const SignalSource& source);
// None if the file is no workbook, or its sheet cannot be read.
std::optional<SignalSource> worksheet_as_text(const SignalSource& source);

}  // namespace kardia
