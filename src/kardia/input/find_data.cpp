// Files put titles, settings and notes above their header, or have no header. So the data are found first:
// 1. The rows that hold a number vote on each column's type.
// 2. The data start at the first row that fits those types.
// 3. Of the rows of text just above, the header is the nearest that has a known heading, or else the last.
//    A row of units below it is joined to it.
// 4. The data end where text follows that is no part of them: a summary, or a second table.
//
// What must stay true: a row of data never passes for a title. A first value with a slip in it fits no
// type, so each skipped row is searched for garbled numbers, and a doubtful one is named in a note.
#include "kardia/input/find_data.hpp"

#include <array>

#include "kardia/input/roles.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

bool is_numeric(CellType type) { return type == CellType::number || type == CellType::timestamp; }

bool has_number(const Grid& grid, std::size_t row) {
  return any_cell(grid, row, [](std::string_view cell) { return is_numeric(cell_type(cell)); });
}

bool has_known_heading(const Grid& grid, std::size_t row) { return any_cell(grid, row, is_known_heading); }

// Leaves out a second table, so that it has no vote on the types of the first.
Indices first_table_of(const Grid& grid, Indices filled) {
  const auto names_data = [](std::string_view cell) {
    return role_of(cell) == Role::time || role_of(cell) == Role::interval;
  };
  std::optional<std::size_t> header;
  for (std::size_t i = 0; i < filled.size(); ++i) {
    if (has_number(grid, filled[i])) continue;
    if (header && i > *header + 2 && filled[i] > filled[i - 1] + 1)
      return {filled.begin(), filled.begin() + static_cast<std::ptrdiff_t>(i)};
    if (any_cell(grid, filled[i], names_data)) header = i;
  }
  return filled;
}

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
  if (sheet.grid.width(row) != sheet.types.size() || any_cell(sheet.grid, row, names_intervals) ||
      read_heading(sheet.grid.cell(row, 0)).name.starts_with("time"))
    return false;
  for (std::size_t column = 0; column < sheet.types.size(); ++column)
    if (is_numeric(sheet.types[column]) && cell_type(sheet.grid.cell(row, column)) == sheet.types[column])
      return true;
  return false;
}

bool is_full_row_of_text(const Sheet& sheet, std::size_t row) {
  return sheet.types.size() > 1 && sheet.grid.filled_width(row) >= sheet.types.size() &&
         !has_number(sheet.grid, row) && !fits(sheet, row);
}

// Such as the row of 1s and 3s among E-Prime's header rows, or a table of metadata.
bool is_unlike_data(const Sheet& sheet, std::size_t row) {
  if (!fits(sheet, row) || sheet.grid.width(row) != sheet.types.size()) return true;
  for (std::size_t column = 0; column < sheet.types.size(); ++column)
    if (sheet.types[column] == CellType::text && cell_type(sheet.grid.cell(row, column)) == CellType::number)
      return true;
  return false;
}

// An index into `filled`.
std::size_t first_data_row(const Sheet& sheet, const Indices& filled) {
  std::size_t first = 0;
  while (first < filled.size() && !fits(sheet, filled[first])) ++first;
  // A title such as "Age,25" is told from a first event by the header that follows it.
  while (first > 0 && is_data_with_a_word(sheet, filled[first - 1])) --first;
  for (std::size_t i = first; i + 2 < std::min(filled.size(), first + 12) && is_unlike_data(sheet, filled[i]);
       ++i)
    if (is_full_row_of_text(sheet, filled[i + 1]) && !is_unlike_data(sheet, filled[i + 2])) return i + 2;
  // Lines such as "Age,25" may stand above the header.
  for (std::size_t i = first; i + 1 < std::min(filled.size(), first + 12); ++i) {
    if (cell_type(sheet.grid.cell(filled[i], 0)) != CellType::text) break;
    if (!has_number(sheet.grid, filled[i]) && has_known_heading(sheet.grid, filled[i])) return i + 1;
  }
  return first == filled.size() ? 0 : first;
}

// Polar Flow puts a summary of the session, with headings of its own, above the headings of its heart rates.
std::optional<std::size_t> first_row_below_summary(const Grid& grid, const Indices& filled) {
  constexpr std::size_t header = 2;
  const auto names = [&](Role role) {
    return any_cell(grid, filled[header], [&](std::string_view cell) { return role_of(cell) == role; });
  };
  const bool is_below_summary = filled.size() > header + 1 && names(Role::time) && names(Role::heart_rate) &&
                                grid.cell(filled[0], 1) != grid.cell(filled[header], 1);
  return is_below_summary ? std::optional(header + 1) : std::nullopt;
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

void take_header(Sheet& sheet, std::size_t row, const Strings& units = {}) {
  Strings cells = header_cells(sheet.grid, row);
  cells.resize(std::max(cells.size(), units.size()));
  for (std::size_t i = 0; i < units.size(); ++i)
    if (parse_heading(cells[i]).unit.empty()) cells[i] = trim(cells[i] + " " + units[i]);
  set_header(sheet, row, std::move(cells));
  for (Heading& heading : sheet.headings) heading = read_heading(heading.text);
}

bool is_row_of_units(const Strings& cells) {
  const auto is_unit = [](const std::string& cell) {
    return parse_heading(cell).is_bare_unit() ||
           is_one_of(parse_heading(cell).name, {"v", "mv", "uv", "µv", "μv", "mmhg", "ml", "lpm", "kohms",
                                                "au", "nounits", "ticks", "hz"});
  };
  return 2 * std::count_if(cells.begin(), cells.end(), is_unit) > std::ssize(cells);
}

// `above` are the filled rows above the data.
void choose_header(Sheet& sheet, std::span<const std::size_t> above, const Strings& wanted) {
  const auto is_known = [&](std::string_view cell) {
    return is_known_heading(cell) || std::any_of(wanted.begin(), wanted.end(), [&](const std::string& name) {
             return !name.empty() && !parse_number(name) && lower(name) == lower(cell);
           });
  };
  const auto note_skipped = [&](std::size_t row) {
    sheet.notes.push_back(fmt::format("line {}, {}, was skipped as a title; correct it if it is a value",
                                      sheet.grid.line(row), quote(join(header_cells(sheet.grid, row), " "))));
  };
  if (Strings below = header_cells(sheet.grid, above.back());
      above.size() > 1 && below.size() > 1 && is_row_of_units(below) &&
      header_cells(sheet.grid, above[above.size() - 2]).size() == below.size() &&
      !has_number(sheet.grid, above[above.size() - 2])) {
    // Only a unit of time says how to read a column.
    for (std::string& unit : below)
      if (!parse_heading(unit).name.empty()) unit.clear();
    return take_header(sheet, above[above.size() - 2], below);
  }
  Strings units;
  std::optional<std::size_t> passed;
  for (std::size_t i = above.size(); i-- > 0 && above.size() - i <= 4;) {
    const Strings cells = header_cells(sheet.grid, above[i]);
    const bool has_no_name = std::all_of(
        cells.begin(), cells.end(), [](const std::string& cell) { return parse_heading(cell).name.empty(); });
    if (std::any_of(cells.begin(), cells.end(), is_known)) {
      if (i + 1 < above.size() && units.empty() && cells.size() != sheet.types.size()) break;
      if (passed) note_skipped(*passed);
      return take_header(sheet, above[i], units);
    }
    if (!has_no_name && !is_full_row_of_text(sheet, above[i])) break;
    if (!has_no_name) passed = above[i];
    if (has_no_name && (units.empty() || any_cell(sheet.grid, above[i], [](std::string_view cell) {
                          return parse_heading(cell).is_bare_unit();
                        })))
      units = cells;
  }
  const auto has_word = [](std::string_view cell) {
    return cell.find_first_not_of("-=_*") != std::string_view::npos;
  };
  if (!any_cell(sheet.grid, above.back(), has_word)) return;
  take_header(sheet, above.back());
  if (above.size() > 1 && !any_cell(sheet.grid, above.back(), is_known) &&
      has_known_heading(sheet.grid, above[above.size() - 2]))
    note_skipped(above.back());
}

// pandas heads the columns of a nameless table with their numbers, and its index with nothing.
bool is_nameless_header(const Grid& grid, std::size_t row) {
  for (std::size_t column = 1; column < grid.width(row); ++column)
    if (grid.cell(row, column) != std::to_string(column - 1)) return false;
  return grid.width(row) > 1 && grid.cell(row, 0).empty();
}

// Words, where a slip would leave mostly digits.
bool is_prose(const Sheet& sheet, std::size_t row) {
  for (std::size_t column = 0; column < sheet.types.size(); ++column) {
    const std::string_view cell = sheet.grid.cell(row, column);
    if (is_numeric(sheet.types[column]) && !cell.empty() && !is_digit(cell.front()) &&
        cell_type(cell) == CellType::text && !is_failed_number(cell))
      return true;
  }
  return !has_number(sheet.grid, row) && !fits(sheet, row) && sheet.grid.filled_width(row) > 1;
}

// Where the data end: at text after a blank line, or at text that only text follows.
std::size_t end_of_data(const Sheet& sheet, std::size_t first) {
  const Grid& grid = sheet.grid;
  const auto is_skipped = [&](std::size_t row) {
    return grid.filled_width(row) == 0 || grid.is_comment(row);
  };
  for (std::size_t row = first + 2; row < grid.rows(); ++row)
    if (grid.filled_width(row - 1) == 0 && grid.filled_width(first + 1) > 0 && !is_skipped(row) &&
        is_prose(sheet, row))
      return row;
  std::size_t end = grid.rows();
  while (end > first + 1 && (is_skipped(end - 1) || is_prose(sheet, end - 1))) --end;
  return end;
}

// In a single column a blank line is an empty cell, unless the whole file is double-spaced.
void collect_rows(Sheet& sheet, std::size_t first, std::size_t end) {
  const Grid& grid = sheet.grid;
  std::size_t blanks = 0;
  std::size_t comments = 0;
  std::size_t comments_within = 0;
  bool double_spaced = true;
  sheet.rows.reserve(grid.rows() - first);
  for (std::size_t row = first; row < end; ++row) {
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

// Names what stands below the data.
void note_footer(Sheet& sheet, std::size_t end) {
  const Grid& grid = sheet.grid;
  while (end < grid.rows() && (grid.filled_width(end) == 0 || grid.is_comment(end))) ++end;
  if (end == grid.rows()) return;
  sheet.notes.push_back(fmt::format("from line {}, {}, the rest of the file was skipped as a footer",
                                    grid.line(end), quote(grid.cell(end, 0))));
}

}  // namespace

Sheet find_data(Grid grid, const TableOptions& options, const Strings& wanted) {
  Sheet sheet{.grid = std::move(grid), .options = options};
  const Indices filled = first_table_of(sheet.grid, first_filled_rows(sheet.grid));
  Indices numeric = filled;
  std::erase_if(numeric, [&](std::size_t row) { return !has_number(sheet.grid, row); });
  if (numeric.empty())
    fail("line {}: {} is not a number, and none follows; is this the right file?",
         sheet.grid.line(filled.back()), quote(sheet.grid.cell(filled.back(), 0)));
  sheet.types = column_types(sheet.grid, numeric);
  const bool is_nameless = filled.size() > 1 && is_nameless_header(sheet.grid, filled[0]);
  const auto below_summary = first_row_below_summary(sheet.grid, filled);
  const std::size_t first = is_nameless ? 1 : below_summary.value_or(first_data_row(sheet, filled));
  for (std::size_t i = 0;
       !below_summary && i < first && sheet.grid.width(filled[i]) <= sheet.types.size() + 1; ++i)
    refuse_garbled_numbers(sheet, filled[i]);
  const std::size_t end = end_of_data(sheet, filled[first]);
  collect_rows(sheet, filled[first], end);
  if (first > 0 && !is_nameless) choose_header(sheet, std::span(filled).first(first), wanted);
  // NumPy writes its header as a comment.
  else if (!is_nameless && filled[0] > 0 &&
           header_cells(sheet.grid, filled[0] - 1).size() == sheet.types.size() &&
           has_known_heading(sheet.grid, filled[0] - 1))
    take_header(sheet, filled[0] - 1);
  const bool is_headed =
      std::any_of(sheet.headings.begin(), sheet.headings.end(),
                  [](const Heading& heading) { return role_of(heading) != Role::unknown; });
  note_footer(sheet, end);
  if (sheet.grid.delimiter() == ',' &&
      (sheet.headings.empty() || role_of(sheet.headings.back()) != Role::interval ||
       sheet.headings.size() == 1))
    refuse_wide_rows(sheet, is_headed && sheet.grid.filled_width(*sheet.header_row) > 1
                                ? sheet.headings.size()
                                : sheet.types.size());
  sheet.headings.resize(sheet.types.size());
  return sheet;
}

void refuse_second_table(const Sheet& sheet, std::size_t longest_summary) {
  std::size_t count = 0;
  for (std::size_t row = sheet.rows.empty() ? 0 : sheet.rows.back() + 1; row < sheet.grid.rows(); ++row)
    count += has_number(sheet.grid, row) && fits(sheet, row) && !sheet.grid.is_comment(row) ? 1 : 0;
  if (count > longest_summary)
    fail("a second table follows line {}; join the two, or give each recording a file of its own",
         sheet.line(sheet.rows.size() - 1));
}

}  // namespace kardia
