// A device's series of heart rates, which is no series of beats.
#pragma once
#include "kardia/input/settings.hpp"
#include "kardia/sheets/grid.hpp"

namespace kardia {

// Each value holds until the next. A step of over three times the usual one is a gap.
Recording rates_from_grid(Grid grid, const BeatSettings& settings);

}  // namespace kardia
