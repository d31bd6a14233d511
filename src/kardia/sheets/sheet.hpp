// A grid with its header and its data rows found, and its cells read as numbers.
#pragma once
#include <functional>

#include "kardia/model/recording.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/sheets/delimited.hpp"
#include "kardia/sheets/heading.hpp"

namespace kardia {

enum class CellType { missing, number, timestamp, text };
CellType cell_type(std::string_view cell);
// Empty, or a word such as NA.
bool is_missing_cell(std::string_view cell);

struct Sheet {
  Grid grid;
  TableOptions options;
  std::vector<Heading> headings;    // one a column; empty texts if there is no header
  std::vector<CellType> types;      // what most cells of each column are
  std::vector<std::uint32_t> rows;  // the grid's rows that hold data
  std::optional<std::size_t> header_row;
  Strings notes;

  std::size_t width() const { return headings.size(); }
  std::string_view cell(std::size_t row, std::size_t column) const { return grid.cell(rows[row], column); }
  bool is_stored_number(std::size_t row, std::size_t column) const {
    return grid.is_stored_number(rows[row], column);
  }
  bool is_constant(std::size_t column) const;
  // The different cells of a column, in the order of their first rows. It stops at one more than `most`.
  Strings distinct_cells(std::size_t column, std::size_t most) const;
  // Those that hold something, for a message. A list that is cut short says so.
  std::string listed_cells(std::size_t column) const;
  std::size_t line(std::size_t row) const { return grid.line(rows[row]); }
  // Its heading, or else its position from 1.
  std::string column_name(std::size_t column) const;
  std::string column_names(const Indices& columns) const;
  template <class Test>
  Indices columns_where(const Test& test) const {
    Indices columns;
    for (std::size_t column = 0; column < width(); ++column)
      if (test(column)) columns.push_back(column);
    return columns;
  }
  [[noreturn]] void refuse_cell(std::size_t row, std::size_t column, std::string_view problem) const;
};

template <class Test>
bool any_cell(const Grid& grid, std::size_t row, const Test& test) {
  for (std::size_t column = 0; column < grid.width(row); ++column)
    if (test(grid.cell(row, column))) return true;
  return false;
}

// The steps from a grid to a sheet, for those who know where its header is.
Indices first_filled_rows(const Grid& grid);
std::size_t checked_width(std::size_t width);
Strings header_cells(const Grid& grid, std::size_t row);
void set_header(Sheet& sheet, std::size_t row, Strings cells);
// By a vote of the first cells that hold something.
void vote_on_types(Sheet& sheet);
void refuse_wide_rows(const Sheet& sheet, std::size_t width);

// The table whose header is known to be this row. It ends before the row `end`.
Sheet sheet_under(Grid grid, std::size_t header_row, std::size_t end, const TableOptions& options);

// What to do where every comma may be a decimal mark or a thousands separator.
enum class Doubt { refuse, take_decimal };
// Missing cells are NaN. Any other cell that is no number is an error.
Numbers read_numbers(const Sheet& sheet, std::size_t column, Doubt doubt = Doubt::refuse);
// 0, 1, 2 ... or 1, 2, 3 ..., as pandas and R write them.
bool is_row_counter(const Sheet& sheet, std::size_t column);

}  // namespace kardia
