// Beats from any table, with the time stamps, labels and flags that stand beside them.
#pragma once
#include "kardia/decode/grid.hpp"
#include "kardia/input/settings.hpp"

namespace kardia {

Recording beats_from_grid(Grid grid, const BeatSettings& settings);

}  // namespace kardia
