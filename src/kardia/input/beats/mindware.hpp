// MindWare's sheet of intervals: a column for each segment, under its number.
#pragma once
#include "kardia/input/settings.hpp"
#include "kardia/sheets/grid.hpp"

namespace kardia {

// None if the grid is no such sheet.
std::optional<Recording> mindware_beats(const Grid& grid, const BeatSettings& settings);

}  // namespace kardia
