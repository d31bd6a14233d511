#include "kardia/sheets/read_grid.hpp"

#include "kardia/containers/encoding.hpp"
#include "kardia/sheets/delimited.hpp"
#include "kardia/sheets/printed_list.hpp"
#include "kardia/sheets/xlsx.hpp"

namespace kardia {

Grid read_grid(std::string bytes, const TableOptions& options) {
  if (is_zip(bytes)) return read_worksheet(bytes, options);
  const bool is_legacy = is_legacy_text(bytes);
  std::string text = decode_text(std::move(bytes));
  if (auto list = read_printed_list(text)) return std::move(*list);
  const char delimiter = detect_delimiter(text, options);
  Grid grid = split_delimited(std::move(text), delimiter);
  if (delimiter == '\t') grid.close_up_aligning_tabs();
  grid.has_guessed_code_page = is_legacy;
  return grid;
}

}  // namespace kardia
