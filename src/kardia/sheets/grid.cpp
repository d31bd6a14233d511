#include "kardia/sheets/grid.hpp"

#include <tuple>

#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {

void Grid::expect_cells(std::size_t count) { cells_.reserve(std::min(count, limits::cells)); }

void Grid::start_row(std::size_t line) {
  if (rows_.size() > limits::rows) fail("it has more than the limit of {} rows; split it", limits::rows);
  rows_.push_back({static_cast<std::uint32_t>(cells_.size()), static_cast<std::uint32_t>(line)});
}

void Grid::add_part(std::string_view cell) {
  if (cells_.size() >= limits::cells) fail("it has more than the limit of {} cells; split it", limits::cells);
  cell = trim(cell);
  cells_.push_back({.offset = static_cast<std::uint32_t>(cell.data() - text_.data()),
                    .size = static_cast<std::uint32_t>(cell.size())});
}

void Grid::add_copy(std::string_view cell) {
  if (text_.size() + cell.size() > limits::unpacked_bytes)
    fail("its cells hold more than the limit of {} MiB; split it", limits::unpacked_bytes / limits::mebibyte);
  text_.append(cell);
  add_part(std::string_view(text_).substr(text_.size() - cell.size()));
}

void Grid::add_stored_number(std::string_view digits) {
  add_copy(digits);
  cells_.back().is_stored_number = 1;
}

void Grid::close_up_aligning_tabs() {
  // Then every row from the header on has as many filled cells, and yet the rows differ in width.
  std::size_t filled = 0;
  std::size_t first_width = 0;
  std::size_t first_filled_width = 0;
  bool widths_differ = false;
  for (std::size_t row = 0; row < rows(); ++row) {
    std::size_t count = 0;
    for (std::size_t column = 0; column < width(row); ++column) count += cell(row, column).empty() ? 0 : 1;
    if (count == 0 || is_comment(row) || (count == 1 && filled == 0)) continue;
    if (filled > 0 && count != filled) return;
    if (filled == 0) std::tie(first_width, first_filled_width) = std::pair(width(row), filled_width(row));
    filled = count;
    widths_differ = widths_differ || (width(row) != first_width && filled_width(row) != first_filled_width);
  }
  if (!widths_differ) return;
  std::size_t kept = 0;
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::size_t first = rows_[row].first_cell;
    const std::size_t count = width(row);
    rows_[row].first_cell = static_cast<std::uint32_t>(kept);
    for (std::size_t i = first; i < first + count; ++i)
      if (cells_[i].size > 0) cells_[kept++] = cells_[i];
  }
  cells_.resize(kept);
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
