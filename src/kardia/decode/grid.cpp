#include "kardia/decode/grid.hpp"

#include "kardia/core/error.hpp"
#include "kardia/core/limits.hpp"

namespace kardia {

void Grid::start_row(std::size_t line) {
  if (rows_.size() > limits::rows) fail("it has more than the limit of {} rows; split it", limits::rows);
  rows_.push_back({static_cast<std::uint32_t>(cells_.size()), static_cast<std::uint32_t>(line)});
}

void Grid::add_part(std::string_view cell) {
  if (cells_.size() >= limits::cells) fail("it has more than the limit of {} cells; split it", limits::cells);
  cell = trim(cell);
  cells_.push_back(
      {static_cast<std::uint32_t>(cell.data() - text_.data()), static_cast<std::uint32_t>(cell.size())});
}

void Grid::add_copy(std::string_view cell) {
  if (text_.size() + cell.size() > limits::unpacked_bytes)
    fail("its cells hold more than the limit of {} MiB; split it", limits::unpacked_bytes / limits::mebibyte);
  text_.append(cell);
  add_part(std::string_view(text_).substr(text_.size() - cell.size()));
}

std::size_t Grid::filled_width(std::size_t row) const {
  std::size_t count = width(row);
  while (count > 0 && cell(row, count - 1).empty()) --count;
  return count;
}

bool Grid::is_comment(std::size_t row) const { return starts_comment(cell(row, 0)); }

bool starts_comment(std::string_view text) {
  if (!text.starts_with('#')) return text.starts_with('%') || text.starts_with("//");
  const std::string_view cell = text.substr(0, text.find_first_of(",;\t"));
  const bool is_sheet_error = cell.size() < 12 && cell.find(' ') == std::string_view::npos &&
                              (cell.ends_with('!') || cell.ends_with('?') || cell.ends_with("###"));
  return !is_sheet_error && !is_one_of(cell, {"#N/A", "#NV"});
}

}  // namespace kardia
