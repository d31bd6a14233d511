#include "kardia/sheets/printed_list.hpp"

#include "kardia/text/error.hpp"

namespace kardia {
namespace {

std::string_view from_bracket(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (text.starts_with("array(")) text.remove_prefix(6);
  return text;
}

}  // namespace

bool starts_printed_list(std::string_view text) {
  text = from_bracket(text);
  const std::size_t first = text.find_first_not_of(" \t\r\n-.", 1);
  return text.starts_with('[') && first != std::string_view::npos && is_digit(text[first]);
}

std::optional<Grid> read_printed_list(std::string_view text) {
  if (!starts_printed_list(text)) return std::nullopt;
  const std::size_t open = text.find('[');
  const std::size_t close = text.find(']');
  if (close == std::string_view::npos || text.find_first_of("[:", open + 1) != std::string_view::npos)
    return std::nullopt;
  const std::string_view rest = text.substr(close + 1);
  if (rest.find_first_not_of(" \t\n)") != std::string_view::npos &&
      rest.find("dtype") == std::string_view::npos)
    return std::nullopt;
  Grid grid;
  auto line = static_cast<std::size_t>(1 + std::count(text.begin(), text.begin() + open, '\n'));
  for (std::size_t at = open + 1; at < close;) {
    const std::size_t end = text.find_first_of(", \t\n]", at);
    const std::string_view cell = text.substr(at, end - at);
    if (cell == "...")
      fail("line {}: NumPy printed \"...\" in place of most of the values; save them with numpy.savetxt",
           line);
    if (!cell.empty()) {
      grid.start_row(line);
      grid.add_copy(cell);
    }
    line += text[end] == '\n' ? 1 : 0;
    at = end + 1;
  }
  return grid;
}

}  // namespace kardia
