#include "kardia/sheets/sheet.hpp"

#include <array>
#include <cmath>
#include <set>

#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

// R keeps the numbers that the rows had before some were left out or they were sorted.
bool holds_row_names(const Sheet& sheet, std::string_view first_heading) {
  if (is_row_counter(sheet, 0)) return true;
  const std::size_t rows = std::min<std::size_t>(sheet.rows.size(), 400);
  std::set<double> names;
  for (std::size_t row = 0; row < rows; ++row) {
    const double name = parse_number(sheet.cell(row, 0)).value_or(0);
    if (name < 1 || name != std::floor(name) || !names.insert(name).second) return false;
  }
  const Heading heading = parse_heading(first_heading);
  return rows >= 12 && *names.rbegin() - *names.begin() <= 20 * real(sheet.rows.size()) &&
         !heading.is_bare_unit() && heading.name.find("time") == std::string::npos;
}

}  // namespace

Indices first_filled_rows(const Grid& grid) {
  Indices rows;
  for (std::size_t row = 0; row < grid.rows() && rows.size() < 200; ++row) {
    if (grid.filled_width(row) > 0 && !grid.is_comment(row)) rows.push_back(row);
  }
  if (rows.empty()) fail("it holds no data");
  return rows;
}

std::size_t checked_width(std::size_t width) {
  if (width > limits::columns)
    fail("it has more than the limit of {} columns; put one value on each line", limits::columns);
  return width;
}

Strings header_cells(const Grid& grid, std::size_t row) {
  Strings cells;
  for (std::size_t column = 0; column < checked_width(grid.filled_width(row)); ++column) {
    std::string_view cell = grid.cell(row, column);
    if (column == 0 && grid.is_comment(row))
      cell = trim(cell.substr(std::min(cell.size(), cell.find_first_not_of("#%/"))));
    if (grid.delimiter() == ' ' && !cells.empty() && (cell.starts_with('(') || cell.starts_with('[')))
      cells.back().append(" ").append(cell);
    else if (grid.delimiter() != ' ' || !cell.empty() || !grid.is_comment(row))
      cells.emplace_back(cell);
  }
  return cells;
}

void set_header(Sheet& sheet, std::size_t row, Strings cells) {
  // R's write.table gives the row names no heading.
  if (!cells.empty() && cells.size() + 1 == sheet.types.size() && sheet.types.back() != CellType::missing &&
      holds_row_names(sheet, cells.front()))
    cells.insert(cells.begin(), "");
  if (sheet.grid.delimiter() == ' ' && cells.size() > sheet.types.size()) return;
  sheet.header_row = row;
  sheet.types.resize(std::max(sheet.types.size(), cells.size()), CellType::missing);
  for (const std::string& cell : cells) sheet.headings.push_back(parse_heading(cell));
}

void vote_on_types(Sheet& sheet) {
  constexpr std::size_t voters = 200;
  for (std::size_t column = 0; column < sheet.types.size(); ++column) {
    std::array<std::size_t, 4> votes{};
    for (std::size_t row = 0, count = 0; row < sheet.rows.size() && count < voters; ++row) {
      const CellType type = cell_type(sheet.cell(row, column));
      if (type == CellType::missing) continue;
      ++votes.at(static_cast<std::size_t>(type));
      ++count;
    }
    sheet.types[column] = static_cast<CellType>(std::max_element(votes.begin(), votes.end()) - votes.begin());
  }
}

Sheet sheet_under(Grid grid, std::size_t header_row, std::size_t end, const TableOptions& options) {
  Sheet sheet{.grid = std::move(grid), .options = options};
  for (std::size_t row = header_row + 1; row < end; ++row)
    if (sheet.grid.filled_width(row) > 0) sheet.rows.push_back(static_cast<std::uint32_t>(row));
  const Strings cells = header_cells(sheet.grid, header_row);
  sheet.types.resize(cells.size());
  set_header(sheet, header_row, cells);
  vote_on_types(sheet);
  return sheet;
}

void refuse_wide_rows(const Sheet& sheet, std::size_t width) {
  for (const std::size_t row : sheet.rows) {
    if (sheet.grid.width(row) > width && sheet.grid.filled_width(row) > width) {
      fail("line {}: it has {} cells where {} are expected; put quotes around any cell that holds a {}",
           sheet.grid.line(row), sheet.grid.filled_width(row), width,
           quote(std::string(1, sheet.grid.delimiter())));
    }
  }
}

bool Sheet::is_constant(std::size_t column) const { return distinct_cells(column, 1).size() <= 1; }

Strings Sheet::distinct_cells(std::size_t column, std::size_t most) const {
  Strings found;
  for (std::size_t row = 0; row < rows.size() && found.size() <= most; ++row)
    add_unique(found, cell(row, column));
  return found;
}

std::string Sheet::listed_cells(std::size_t column) const {
  constexpr std::size_t most = 30;
  Strings found = distinct_cells(column, most + 1);
  std::erase(found, "");
  const bool is_cut = found.size() > most;
  found.resize(std::min(found.size(), most));
  return quote_list(found) + (is_cut ? ", and more" : "");
}

std::string Sheet::column_name(std::size_t column) const {
  return headings[column].text.empty() ? std::to_string(column + 1) : headings[column].text;
}

std::string Sheet::column_names(const Indices& columns) const {
  Strings names;
  for (const std::size_t column : columns) names.push_back(column_name(column));
  return quote_list(names);
}

void Sheet::refuse_cell(std::size_t row, std::size_t column, std::string_view problem) const {
  const bool is_named = width() > 1 || !headings[column].text.empty();
  fail("line {}: {}{} {}", line(row), quote(cell(row, column)),
       is_named ? " in column " + quote(column_name(column)) : "", problem);
}

}  // namespace kardia
