// Text into a grid: finding the delimiter, and splitting by RFC 4180.
#pragma once
#include "kardia/sheets/grid.hpp"
#include "kardia/sheets/table_options.hpp"

namespace kardia {

// `text` is decoded.
char detect_delimiter(std::string_view text, const TableOptions& options);
Grid split_delimited(std::string text, char delimiter);

}  // namespace kardia
