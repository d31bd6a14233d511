// The columns in which a table from `detect` keeps the clock of its recording.
#pragma once
#include "kardia/sheets/sheet.hpp"

namespace kardia {

// Each heading with the cell that all rows have. None if the clock says no more than that it starts at 0.
Named<std::string> clock_columns(const Clock& clock);
// Reads them, and takes them off the sheet.
std::optional<Clock> take_clock_columns(Sheet& sheet);

}  // namespace kardia
