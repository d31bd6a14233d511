// Beats from any table, with the time stamps, labels and flags that stand beside them.
#pragma once
#include "kardia/input/settings.hpp"
#include "kardia/input/statements.hpp"
#include "kardia/sheets/grid.hpp"

namespace kardia {

Recording beats_from_grid(Grid grid, const BeatSettings& settings);
// `stated` is what the file says outside the table.
Recording beats_from_sheet(Sheet sheet, const Statements& stated, const BeatSettings& settings);

}  // namespace kardia
