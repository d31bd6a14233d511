#include "kardia/containers/lines.hpp"

#include <limits>
#define CSV_IO_NO_THREAD
#include <libfccp/csv.h>

#include "kardia/containers/encoding.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

void for_each_line(std::string bytes, const std::function<void(std::string_view, std::size_t)>& visit) {
  const std::string text = decode_text(std::move(bytes));
  io::LineReader reader("", text.data(), text.data() + text.size());
  try {
    while (const char* line = reader.next_line()) visit(trim(line), reader.get_file_line());
  } catch (const io::error::line_length_limit_exceeded&) {
    fail("line {}: it is longer than the limit of 16 MiB for this format", reader.get_file_line());
  }
}

}  // namespace kardia
