// One worksheet of an Excel workbook.
#pragma once
#include "kardia/input/grid.hpp"
#include "kardia/input/zip.hpp"

namespace kardia {

// Without a name, the only sheet that holds anything. Dates and times become ISO text.
Grid read_worksheet(std::string_view bytes, const std::optional<std::string>& name, std::string_view setting);

}  // namespace kardia
