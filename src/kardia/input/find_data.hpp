// Where the header and the data of a table of beats or events are.
#pragma once
#include "kardia/decode/sheet.hpp"

namespace kardia {

// `wanted` are headings that the settings name.
Sheet find_data(Grid grid, const TableOptions& options, const Strings& wanted);

// Whether a table follows the data, with more rows than a summary would have.
bool has_second_table(const Sheet& sheet);

}  // namespace kardia
