// One worksheet of an Excel workbook.
#pragma once
#include "kardia/decode/grid.hpp"
#include "kardia/decode/table_options.hpp"
#include "kardia/decode/zip.hpp"

namespace kardia {

// Without a sheet in `options`, the only sheet that holds anything. Dates and times become text.
Grid read_worksheet(std::string_view bytes, const TableOptions& options);

}  // namespace kardia
