// Beats and events from any table, whether text, a worksheet or a matrix.
#pragma once
#include "kardia/input/formats.hpp"
#include "kardia/input/sheet.hpp"

namespace kardia {

Recording beats_from_grid(Grid grid, const BeatSettings& settings);
EventFile events_from_grid(Grid grid, const EventSettings& settings);

// A text file or a workbook. `sheet_setting` is named if a worksheet has to be chosen.
Grid read_grid(std::string bytes, const NumberStyle& style, const std::optional<std::string>& sheet,
               std::string_view sheet_setting);

struct BeatColumnChoice {
  std::size_t column;
  bool is_guess;  // made by the values, among several columns
};
BeatColumnChoice choose_beat_column(const Sheet& sheet, const BeatSettings& settings);

}  // namespace kardia
