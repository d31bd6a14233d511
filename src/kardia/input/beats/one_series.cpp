#include "kardia/input/beats/one_series.hpp"

#include "kardia/input/beats/series.hpp"

namespace kardia {
namespace {

// How far a value typically lies from the next in its line, from the first of the next line if it is the
// last, and from the one below it.
struct Jumps {
  double along, around, down;
};

// None unless it holds nothing but numbers, several on each line.
std::optional<Jumps> jumps_in(const Grid& grid) {
  Numbers along;
  Numbers around;
  Numbers down;
  Numbers above;
  for (std::size_t row = 0; row < std::min<std::size_t>(grid.rows(), 400); ++row) {
    Numbers values;
    for (std::size_t column = 0; column < grid.filled_width(row); ++column) {
      const auto value = parse_number(grid.cell(row, column));
      if (!value || !(*value > 0)) return std::nullopt;
      if (column > 0) along.push_back(std::abs(*value - values.back()));
      if (column == 0 && !above.empty()) around.push_back(std::abs(*value - above.back()));
      if (column < above.size()) down.push_back(std::abs(*value - above[column]));
      values.push_back(*value);
    }
    if (values.size() < 2 && row + 2 < grid.rows()) return std::nullopt;
    above = std::move(values);
  }
  if (around.size() < 10) return std::nullopt;
  return Jumps{mean(along), mean(around), mean(down)};
}

}  // namespace

Grid upright(Grid grid) {
  std::size_t last = grid.rows();
  while (last > 0 && (grid.filled_width(last - 1) == 0 || grid.is_comment(last - 1))) --last;
  if (last-- == 0 || grid.filled_width(last) < 3) return grid;
  for (std::size_t column = 1; column < 3; ++column)
    if (cell_type(grid.cell(last, column)) == CellType::text) return grid;
  for (std::size_t row = 0; row < last; ++row) {
    if (grid.is_comment(row) || grid.filled_width(row) == 0) continue;
    if (grid.filled_width(row) == grid.filled_width(last) || cell_type(grid.cell(row, 0)) != CellType::text)
      return grid;
  }
  check_beat_count(grid.filled_width(last));
  Grid column;
  for (std::size_t row = 0; row <= last; ++row) {
    for (std::size_t i = 0, count = row == last ? grid.filled_width(row) : 1; i < count; ++i) {
      column.start_row(grid.line(row));
      column.add_copy(grid.cell(row, i));
    }
  }
  return column;
}

Grid unwrapped(Grid grid) {
  // In one series a line's end is a place like any other, and neighbours are at least as alike as values
  // further apart. Columns of other hearts, or of the same beats again, are not so.
  const auto jumps = jumps_in(grid);
  if (!jumps || !(jumps->around < 1.6 * jumps->along && jumps->along < 1.6 * jumps->around &&
                  jumps->along < 1.2 * jumps->down))
    return grid;
  if (!(jumps->along < 0.85 * jumps->down))
    fail(
        "its lines may hold one series that runs on from line to line, or a series in each column; put one "
        "value "
        "on each line, or give the columns headings");
  Grid column;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    for (std::size_t i = 0; i < grid.filled_width(row); ++i) {
      column.start_row(grid.line(row));
      column.add_copy(grid.cell(row, i));
    }
  }
  return column;
}

}  // namespace kardia
