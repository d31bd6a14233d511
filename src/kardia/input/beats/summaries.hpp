// Results that another program worked out from beats, which cannot be turned back into them.
#pragma once
#include "kardia/sheets/sheet.hpp"

namespace kardia {

// A table with a measure in each column.
void refuse_table_of_results(const Sheet& sheet);
// A report with a measure on each line, and no series of beats beside it.
void refuse_report(const Grid& grid);

}  // namespace kardia
