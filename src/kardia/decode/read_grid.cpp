#include "kardia/decode/read_grid.hpp"

#include "kardia/decode/delimited.hpp"
#include "kardia/decode/encoding.hpp"
#include "kardia/decode/xlsx.hpp"

namespace kardia {

Grid read_grid(std::string bytes, const TableOptions& options) {
  if (is_zip(bytes)) return read_worksheet(bytes, options);
  std::string text = decode_text(std::move(bytes));
  const char delimiter = detect_delimiter(text, options);
  return split_delimited(std::move(text), delimiter);
}

}  // namespace kardia
