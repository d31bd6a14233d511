// What the rest of a table says: whether its rows are one heart's, and which columns might matter.
#pragma once
#include "kardia/input/beats/series.hpp"

namespace kardia {

// Refuses rows of several subjects, or of several kinds of value. Stamped rows may span sessions.
void refuse_mixed_rows(const Sheet& sheet, const BeatColumn& column, BeatKind kind,
                       const BeatSettings& settings);

// Names the column that tells two recordings apart, if one changes for the first time at `row`.
void refuse_recordings_from(const Sheet& sheet, std::size_t row);

// Refuses the rows as several recordings, which this column tells apart.
[[noreturn]] void refuse_recordings_by(const Sheet& sheet, std::size_t column);

// Times that lie evenly apart beside columns that vary are those of samples. `times` are in seconds.
void refuse_time_grid(const Sheet& sheet, std::size_t column, NumberSpan times);

// Names each column that is not `used`: in a note if it might tell rows apart, and else as unused.
void account_for_columns(const Sheet& sheet, const Indices& used, Recording& recording);

}  // namespace kardia
