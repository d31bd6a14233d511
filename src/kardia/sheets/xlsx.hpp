// One worksheet of an Excel workbook.
#pragma once
#include "kardia/containers/zip.hpp"
#include "kardia/sheets/grid.hpp"
#include "kardia/sheets/table_options.hpp"

namespace kardia {

// Without a sheet in `options`, the only sheet that holds anything. Dates and times become text.
Grid read_worksheet(std::string_view bytes, const TableOptions& options);

}  // namespace kardia
