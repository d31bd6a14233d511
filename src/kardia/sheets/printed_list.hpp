// One series as Python, NumPy or JSON print it: in brackets, and often over several lines.
#pragma once
#include "kardia/sheets/grid.hpp"

namespace kardia {

bool starts_printed_list(std::string_view text);
// A row for each value. None if the text is anything else, such as a list on every line.
std::optional<Grid> read_printed_list(std::string_view text);

}  // namespace kardia
