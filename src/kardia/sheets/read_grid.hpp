// A text file or a workbook, as a grid.
#pragma once
#include "kardia/sheets/grid.hpp"
#include "kardia/sheets/table_options.hpp"

namespace kardia {

Grid read_grid(std::string bytes, const TableOptions& options);

}  // namespace kardia
