// Which column of a table holds the beats: by the setting, then by its heading, then by its values.
#pragma once
#include "kardia/input/settings.hpp"
#include "kardia/sheets/sheet.hpp"

namespace kardia {

struct BeatColumnChoice {
  std::size_t column;
  bool is_guess = false;  // made by the values, among several columns
};
BeatColumnChoice choose_beat_column(const Sheet& sheet, const BeatSettings& settings);

}  // namespace kardia
