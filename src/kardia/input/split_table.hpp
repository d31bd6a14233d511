// One table that holds many recordings, read once and divided by the cells of some columns.
#pragma once
#include <memory>

#include "kardia/sheets/sheet.hpp"
#include "kardia/system/file.hpp"

namespace kardia {

struct TablePart {
  Strings cells;       // that its rows share, one for each column of the split
  std::string sha256;  // of its own rows, and of what stands above all rows
  std::shared_ptr<const Grid> table;
  std::vector<std::uint32_t> rows;

  // Its rows keep their line numbers.
  Grid grid() const;
};
using TableParts = std::vector<std::shared_ptr<const TablePart>>;

// In the order of their first rows. `split_by` has a column for each name. Errors do not name the file.
TableParts split_table(const Path& file, const Named<std::string>& split_by, const TableOptions& options);

}  // namespace kardia
