// One series that is written across the lines, and not down a column.
#pragma once
#include "kardia/sheets/grid.hpp"

namespace kardia {

// A whole series on one line becomes a column, under whatever stands above it.
Grid upright(Grid grid);
// So does a series of bare numbers that runs on from line to line. Refuses what may as well be columns.
Grid unwrapped(Grid grid);

}  // namespace kardia
