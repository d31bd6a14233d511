// Where the header and the data of a table of beats or events are.
#pragma once
#include "kardia/decode/sheet.hpp"

namespace kardia {

Sheet find_data(Grid grid, const TableOptions& options);

}  // namespace kardia
