// Files put titles, settings and notes above their header, or have no header. So the data are found first:
// 1. The rows that hold a number vote on each column's type.
// 2. The data start at the first row that fits those types.
// 3. The row above that is the header. If it holds only units, it is joined to the names above it.
//
// What must stay true: a row of data never passes for a title. A first value with a slip in it fits no
// type, so each skipped row is searched for garbled numbers, and a doubtful one is named in a note.
#include "kardia/input/find_data.hpp"

#include <array>

#include "kardia/core/error.hpp"
#include "kardia/input/roles.hpp"

namespace kardia {
namespace {

bool is_numeric(CellType type) { return type == CellType::number || type == CellType::timestamp; }

bool has_number(const Grid& grid, std::size_t row) {
  return any_cell(grid, row, [](std::string_view cell) { return is_numeric(cell_type(cell)); });
}

bool has_known_heading(const Grid& grid, std::size_t row) { return any_cell(grid, row, is_known_heading); }

std::vector<CellType> column_types(const Grid& grid, const Indices& rows) {
  Indices widths;
  for (const std::size_t row : rows) widths.push_back(grid.width(row));
  std::sort(widths.begin(), widths.end());
  std::vector<CellType> types(checked_width(widths[widths.size() / 2]), CellType::missing);
  for (std::size_t column = 0; column < types.size(); ++column) {
    std::array<std::size_t, 4> votes{};
    for (const std::size_t row : rows)
      ++votes.at(static_cast<std::size_t>(cell_type(grid.cell(row, column))));
    votes[0] = 0;
    types[column] = static_cast<CellType>(std::max_element(votes.begin(), votes.end()) - votes.begin());
  }
  return types;
}

bool fits(const Sheet& sheet, std::size_t row) {
  bool has_value = false;
  bool has_text = false;
  for (std::size_t column = 0; column < sheet.types.size(); ++column) {
    const CellType type = cell_type(sheet.grid.cell(row, column));
    if (is_numeric(sheet.types[column]) && type != CellType::missing && type != sheet.types[column])
      return false;
    has_value = has_value || is_numeric(type);
    has_text = has_text || type == CellType::text;
  }
  return has_value || !has_text;
}

// Such as the event "0,start" above "10,1" and "20,2". Empatica's header looks so too, but names the
// intervals.
bool is_data_with_a_word(const Sheet& sheet, std::size_t row) {
  const auto names_intervals = [](std::string_view cell) { return role_of(cell) == Role::interval; };
  if (sheet.grid.width(row) != sheet.types.size() || any_cell(sheet.grid, row, names_intervals)) return false;
  for (std::size_t column = 0; column < sheet.types.size(); ++column)
    if (is_numeric(sheet.types[column]) && cell_type(sheet.grid.cell(row, column)) == sheet.types[column])
      return true;
  return false;
}

// An index into `filled`.
std::size_t first_data_row(const Sheet& sheet, const Indices& filled) {
  std::size_t first = 0;
  while (first < filled.size() && !fits(sheet, filled[first])) ++first;
  // A title such as "Age,25" is told from a first event by the header that follows it.
  while (first > 0 && is_data_with_a_word(sheet, filled[first - 1])) --first;
  // Lines such as "Age,25" may stand above the header.
  for (std::size_t i = first; i + 1 < std::min(filled.size(), first + 12); ++i) {
    if (cell_type(sheet.grid.cell(filled[i], 0)) != CellType::text) break;
    if (!has_number(sheet.grid, filled[i]) && has_known_heading(sheet.grid, filled[i])) return i + 1;
  }
  return first == filled.size() ? 0 : first;
}

// What a spreadsheet or a program writes where a calculation failed.
bool is_failed_number(std::string_view cell) {
  return (cell.starts_with('#') && cell.ends_with('!')) ||
         is_one_of(lower(cell), {"#name?", "inf", "-inf", "infinity"});
}

// A slip in a first row must not pass for a title.
void refuse_garbled_numbers(const Sheet& sheet, std::size_t row) {
  std::size_t garbled = sheet.types.size();
  bool has_value = false;
  for (std::size_t column = 0; column < sheet.types.size(); ++column) {
    if (!is_numeric(sheet.types[column])) continue;
    const std::string_view cell = sheet.grid.cell(row, column);
    if (cell_type(cell) == sheet.types[column])
      has_value = true;
    else if (is_failed_number(cell) ||
             2 * static_cast<std::size_t>(std::count_if(cell.begin(), cell.end(), is_digit)) > cell.size())
      garbled = column;
  }
  if (garbled == sheet.types.size()) return;
  const std::string_view cell = sheet.grid.cell(row, garbled);
  const bool is_date =
      std::count_if(cell.begin(), cell.end(), [](char c) { return c == '-' || c == '/' || c == ':'; }) >= 2;
  if (has_value || is_failed_number(cell) || (!is_date && is_digit(cell.front())))
    fail("line {}: {} is not a number; correct it, or start the line with # if it is a title",
         sheet.grid.line(row), quote(cell));
}

void take_header(Sheet& sheet, std::size_t row, std::optional<std::size_t> row_above = std::nullopt) {
  Strings cells = header_cells(sheet.grid, row);
  const bool only_units = std::all_of(
      cells.begin(), cells.end(), [](const std::string& cell) { return parse_heading(cell).name.empty(); });
  if (only_units && row_above && has_known_heading(sheet.grid, *row_above)) {
    const Strings names = header_cells(sheet.grid, *row_above);
    cells.resize(std::max(cells.size(), names.size()));
    for (std::size_t i = 0; i < names.size(); ++i) cells[i] = trim(names[i] + " " + cells[i]);
  }
  set_header(sheet, row, std::move(cells));
  for (Heading& heading : sheet.headings) heading = read_heading(heading.text);
}

// In a single column a blank line is an empty cell, unless the whole file is double-spaced.
void collect_rows(Sheet& sheet, std::size_t first) {
  const Grid& grid = sheet.grid;
  std::size_t blanks = 0;
  std::size_t comments = 0;
  std::size_t comments_within = 0;
  bool double_spaced = true;
  sheet.rows.reserve(grid.rows() - first);
  for (std::size_t row = first; row < grid.rows(); ++row) {
    if (grid.is_comment(row)) {
      ++comments;
      continue;
    }
    const bool is_blank = grid.filled_width(row) == 0;
    if (!is_blank && row > first && blanks == 0) double_spaced = false;
    if (!is_blank) comments_within = comments;
    blanks = is_blank ? blanks + 1 : 0;
    sheet.rows.push_back(static_cast<std::uint32_t>(row));
  }
  sheet.rows.resize(sheet.rows.size() - blanks);
  const bool single =
      std::count(sheet.types.begin(), sheet.types.end(), CellType::missing) + 1 == std::ssize(sheet.types);
  if (!single || (double_spaced && sheet.rows.size() > 4))
    std::erase_if(sheet.rows, [&](std::size_t row) { return grid.filled_width(row) == 0; });
  if (comments_within > 0)
    sheet.notes.push_back(fmt::format("{} comment line(s) among the data were skipped", comments_within));
}

}  // namespace

Sheet find_data(Grid grid, const TableOptions& options) {
  Sheet sheet{.grid = std::move(grid), .options = options};
  const Indices filled = first_filled_rows(sheet.grid);
  Indices numeric = filled;
  std::erase_if(numeric, [&](std::size_t row) { return !has_number(sheet.grid, row); });
  if (numeric.empty())
    fail("line {}: {} is not a number, and none follows; is this the right file?",
         sheet.grid.line(filled.back()), quote(sheet.grid.cell(filled.back(), 0)));
  sheet.types = column_types(sheet.grid, numeric);
  const std::size_t first = first_data_row(sheet, filled);
  for (std::size_t i = 0; i < first; ++i) refuse_garbled_numbers(sheet, filled[i]);
  collect_rows(sheet, filled[first]);
  if (first > 0)
    take_header(sheet, filled[first - 1], first > 1 ? std::optional(filled[first - 2]) : std::nullopt);
  // NumPy writes its header as a comment.
  else if (filled[0] > 0 && header_cells(sheet.grid, filled[0] - 1).size() == sheet.types.size() &&
           has_known_heading(sheet.grid, filled[0] - 1))
    take_header(sheet, filled[0] - 1);
  const bool is_headed =
      std::any_of(sheet.headings.begin(), sheet.headings.end(),
                  [](const Heading& heading) { return role_of(heading) != Role::unknown; });
  if (!is_headed && first > 1 && has_known_heading(sheet.grid, filled[first - 2]))
    sheet.notes.push_back(fmt::format("line {}, {}, was skipped as a title; correct it if it is a value",
                                      sheet.grid.line(filled[first - 1]),
                                      quote(sheet.grid.cell(filled[first - 1], 0))));
  if (sheet.grid.delimiter() == ',')
    refuse_wide_rows(sheet, is_headed && sheet.grid.filled_width(*sheet.header_row) > 1
                                ? sheet.headings.size()
                                : sheet.types.size());
  sheet.headings.resize(sheet.types.size());
  return sheet;
}

}  // namespace kardia
