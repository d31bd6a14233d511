// A grid with its header and its data rows found, and its cells read as numbers.
#pragma once
#include <functional>

#include "kardia/core/recording.hpp"
#include "kardia/input/delimited.hpp"
#include "kardia/input/headings.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

enum class CellType { missing, number, timestamp, text };
CellType cell_type(std::string_view cell);

struct Sheet {
  Grid grid;
  NumberStyle style;
  std::vector<Heading> headings;    // one a column; empty texts if there is no header
  std::vector<CellType> types;      // what most cells of each column are
  std::vector<std::uint32_t> rows;  // the grid's rows that hold data
  std::optional<std::size_t> header_row;
  Strings notes;

  std::size_t width() const { return headings.size(); }
  std::string_view cell(std::size_t row, std::size_t column) const { return grid.cell(rows[row], column); }
  std::size_t line(std::size_t row) const { return grid.line(rows[row]); }
  // Its heading, or else its position from 1.
  std::string column_name(std::size_t column) const;
  std::string column_names(const std::vector<std::size_t>& columns) const;
  std::vector<std::size_t> columns_with(Role role) const;
  // By heading, in any letter case, or by position from 1.
  std::size_t find_column(const std::string& wanted, std::string_view setting) const;
  [[noreturn]] void refuse_cell(std::size_t row, std::size_t column, std::string_view problem) const;
};

// For beats and events: the data start at the first row that looks like those after it.
Sheet find_data(Grid grid, const NumberStyle& style);
// For tables that must have a header, and may hold text alone.
Sheet find_headed_table(Grid grid);

// What to do where every comma may be a decimal mark or a thousands separator.
enum class Doubt { refuse, take_decimal };
// Missing cells are NaN. Any other cell that is no number is an error.
Numbers read_numbers(const Sheet& sheet, std::size_t column, Doubt doubt = Doubt::refuse);
// Any cell that is no time is an error.
StartTime read_time(const Sheet& sheet, std::size_t row, std::size_t column);
// 0, 1, 2 ... or 1, 2, 3 ..., as pandas and R write them.
bool is_row_counter(const Sheet& sheet, std::size_t column);

}  // namespace kardia
