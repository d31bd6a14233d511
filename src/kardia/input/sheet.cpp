#include "kardia/input/sheet.hpp"

#include <array>

#include "kardia/core/error.hpp"
#include "kardia/core/limits.hpp"
#include "kardia/core/table.hpp"

namespace kardia {
namespace {

using Rows = std::vector<std::size_t>;

bool is_numeric(CellType type) { return type == CellType::number || type == CellType::timestamp; }

Rows first_filled_rows(const Grid& grid) {
  Rows rows;
  for (std::size_t row = 0; row < grid.rows() && rows.size() < 200; ++row) {
    if (grid.filled_width(row) > 0 && !grid.is_comment(row)) rows.push_back(row);
  }
  if (rows.empty()) fail("it holds no data");
  return rows;
}

template <class Test>
bool any_cell(const Grid& grid, std::size_t row, const Test& test) {
  for (std::size_t column = 0; column < grid.width(row); ++column)
    if (test(grid.cell(row, column))) return true;
  return false;
}

bool has_number(const Grid& grid, std::size_t row) {
  return any_cell(grid, row, [](std::string_view cell) { return is_numeric(cell_type(cell)); });
}

bool has_known_heading(const Grid& grid, std::size_t row) {
  return any_cell(grid, row, [](std::string_view cell) { return parse_heading(cell).role != Role::unknown; });
}

std::size_t checked_width(std::size_t width) {
  if (width > limits::columns)
    fail("it has more than the limit of {} columns; put one value on each line", limits::columns);
  return width;
}

std::vector<CellType> column_types(const Grid& grid, const Rows& rows) {
  Rows widths;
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
  const auto names_intervals = [](std::string_view cell) {
    return parse_heading(cell).role == Role::interval;
  };
  if (sheet.grid.width(row) != sheet.types.size() || any_cell(sheet.grid, row, names_intervals)) return false;
  for (std::size_t column = 0; column < sheet.types.size(); ++column)
    if (is_numeric(sheet.types[column]) && cell_type(sheet.grid.cell(row, column)) == sheet.types[column])
      return true;
  return false;
}

// An index into `filled`.
std::size_t first_data_row(const Sheet& sheet, const Rows& filled) {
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

void take_header(Sheet& sheet, std::size_t row, std::optional<std::size_t> row_above) {
  Strings cells = header_cells(sheet.grid, row);
  const bool only_units = std::all_of(
      cells.begin(), cells.end(), [](const std::string& cell) { return parse_heading(cell).name.empty(); });
  if (only_units && row_above && has_known_heading(sheet.grid, *row_above)) {
    const Strings names = header_cells(sheet.grid, *row_above);
    cells.resize(std::max(cells.size(), names.size()));
    for (std::size_t i = 0; i < names.size(); ++i) cells[i] = trim(names[i] + " " + cells[i]);
  }
  // R's write.table gives the row names no heading.
  if (cells.size() + 1 == sheet.types.size() && sheet.types.back() != CellType::missing &&
      is_row_counter(sheet, 0))
    cells.insert(cells.begin(), "");
  if (sheet.grid.delimiter() == ' ' && cells.size() > sheet.types.size()) return;
  sheet.header_row = row;
  sheet.types.resize(std::max(sheet.types.size(), cells.size()), CellType::missing);
  for (const std::string& cell : cells) sheet.headings.push_back(parse_heading(cell));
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

void refuse_wide_rows(const Sheet& sheet, std::size_t width) {
  for (const std::size_t row : sheet.rows) {
    if (sheet.grid.width(row) > width && sheet.grid.filled_width(row) > width) {
      fail("line {}: it has {} cells where {} are expected; put quotes around any cell that holds a {}",
           sheet.grid.line(row), sheet.grid.filled_width(row), width,
           quote(std::string(1, sheet.grid.delimiter())));
    }
  }
}

}  // namespace

Sheet find_data(Grid grid, const NumberStyle& style) {
  Sheet sheet{std::move(grid), style};
  const Rows filled = first_filled_rows(sheet.grid);
  Rows numeric = filled;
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
    take_header(sheet, filled[0] - 1, {});
  const bool is_headed = std::any_of(sheet.headings.begin(), sheet.headings.end(),
                                     [](const Heading& heading) { return heading.role != Role::unknown; });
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

Sheet find_headed_table(Grid grid) {
  Sheet sheet{std::move(grid), {}};
  const Rows filled = first_filled_rows(sheet.grid);
  // The header is the first row that is as wide as most, or that names the subject.
  Rows widths;
  for (const std::size_t row : filled) widths.push_back(sheet.grid.filled_width(row));
  std::sort(widths.begin(), widths.end());
  auto header = std::find_if(filled.begin(), filled.end(), [&](std::size_t row) {
    return sheet.grid.filled_width(row) > 1 && any_cell(sheet.grid, row, [](std::string_view cell) {
             return parse_heading(cell).role == Role::subject;
           });
  });
  if (header == filled.end())
    header = std::find_if(filled.begin(), filled.end(), [&](std::size_t row) {
      return sheet.grid.filled_width(row) >= widths[widths.size() / 2];
    });
  const std::size_t width = sheet.grid.filled_width(*header);
  for (std::size_t row = *header + 1; row < sheet.grid.rows(); ++row) {
    // An id may start with #, so only a short row is a comment.
    const std::size_t cells = sheet.grid.filled_width(row);
    if (cells > 0 &&
        !(sheet.grid.is_comment(row) && (cells == 1 || sheet.grid.cell(row, 0).starts_with("# "))))
      sheet.rows.push_back(static_cast<std::uint32_t>(row));
  }
  sheet.types.assign(
      checked_width(sheet.rows.empty() ? width
                                       : std::min(width + 1, sheet.grid.filled_width(sheet.rows.front()))),
      CellType::text);
  take_header(sheet, *header, {});
  sheet.types.resize(sheet.headings.size());
  refuse_wide_rows(sheet, sheet.width());
  return sheet;
}

std::string Sheet::column_name(std::size_t column) const {
  return headings[column].text.empty() ? std::to_string(column + 1) : headings[column].text;
}

std::string Sheet::column_names(const std::vector<std::size_t>& columns) const {
  Strings names;
  for (const std::size_t column : columns) names.push_back(column_name(column));
  return quote_list(names);
}

std::vector<std::size_t> Sheet::columns_with(Role role) const {
  std::vector<std::size_t> columns = column_range(0, width());
  std::erase_if(columns, [&](std::size_t column) { return headings[column].role != role; });
  return columns;
}

std::size_t Sheet::find_column(const std::string& wanted, std::string_view setting) const {
  const auto matching = [&](const auto& test) {
    std::vector<std::size_t> columns = column_range(0, width());
    std::erase_if(columns, std::not_fn(test));
    if (columns.size() > 1)
      fail("{} columns are named {}; set {} to the position of one, from 1", columns.size(), quote(wanted),
           setting);
    return columns;
  };
  const std::string name = parse_heading(wanted).name;
  auto found = matching([&](std::size_t c) { return lower(headings[c].text) == lower(trim(wanted)); });
  if (found.empty()) found = matching([&](std::size_t c) { return std::to_string(c + 1) == wanted; });
  if (found.empty())
    found = matching([&](std::size_t c) { return !name.empty() && headings[c].name == name; });
  if (found.empty())
    fail("{} is {}, and the columns are {}", setting, quote(wanted), column_names(column_range(0, width())));
  return found.front();
}

void Sheet::refuse_cell(std::size_t row, std::size_t column, std::string_view problem) const {
  const bool is_named = width() > 1 || !headings[column].text.empty();
  fail("line {}: {}{} {}", line(row), quote(cell(row, column)),
       is_named ? " in column " + quote(column_name(column)) : "", problem);
}

}  // namespace kardia
