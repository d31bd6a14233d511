// A text file or a workbook, as a grid.
#pragma once
#include "kardia/decode/grid.hpp"
#include "kardia/decode/table_options.hpp"

namespace kardia {

Grid read_grid(std::string bytes, const TableOptions& options);

}  // namespace kardia
