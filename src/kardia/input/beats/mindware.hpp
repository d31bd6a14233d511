// MindWare's sheet of intervals: a column for each segment, under its number.
#pragma once
#include "kardia/decode/grid.hpp"
#include "kardia/input/settings.hpp"

namespace kardia {

// None if the grid is no such sheet.
std::optional<Recording> mindware_beats(const Grid& grid, const BeatSettings& settings);

}  // namespace kardia
