// Where the header and the data of a table of beats or events are.
#pragma once
#include "kardia/sheets/sheet.hpp"

namespace kardia {

// `wanted` are headings that the settings name.
Sheet find_data(Grid grid, const TableOptions& options, const Strings& wanted);

// Refuses what follows the data, if more than this many of its rows look like more of them.
void refuse_second_table(const Sheet& sheet, std::size_t longest_summary);

}  // namespace kardia
