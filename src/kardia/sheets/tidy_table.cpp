#include "kardia/sheets/tidy_table.hpp"

#include "kardia/containers/gzip.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

std::string_view unguarded(std::string_view text) {
  return text.starts_with(formula_guard) && needs_formula_guard(text) ? text.substr(1) : text;
}

Sheet find_headed_table(Grid grid, std::string_view known) {
  Sheet sheet{.grid = std::move(grid)};
  const Indices filled = first_filled_rows(sheet.grid);
  // The header is the first row that is as wide as most, or that names the subject.
  Indices widths;
  for (const std::size_t row : filled) widths.push_back(sheet.grid.filled_width(row));
  std::sort(widths.begin(), widths.end());
  auto header = std::find_if(filled.begin(), filled.end(), [&](std::size_t row) {
    return sheet.grid.filled_width(row) > 1 && any_cell(sheet.grid, row, [&](std::string_view cell) {
             return parse_heading(cell).names_subject() || (!known.empty() && lower(cell) == known);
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
  sheet.types.assign(checked_width(sheet.rows.empty() || !known.empty()
                                       ? width
                                       : std::min(width + 1, sheet.grid.filled_width(sheet.rows.front()))),
                     CellType::text);
  set_header(sheet, *header, header_cells(sheet.grid, *header));
  sheet.types.resize(sheet.headings.size());
  refuse_wide_rows(sheet, sheet.width());
  return sheet;
}

}  // namespace

bool needs_formula_guard(std::string_view text) {
  std::size_t first = 0;
  while (first < text.size() && (text[first] == '\'' || text[first] == ' ')) ++first;
  if (first == text.size()) return false;
  const char c = text[first];
  return c == '=' || c == '@' || c == '\t' || c == '\r' ||
         ((c == '+' || c == '-') && !parse_number(text.substr(first)));
}

Sheet read_headed_sheet(std::string bytes, std::string_view known) {
  return find_headed_table(read_grid(unpacked(std::move(bytes)), {.decimal = DecimalMark::point}), known);
}

// "none" may well be a level, as of a medication.
bool is_missing_level(std::string_view cell) { return is_missing_cell(cell) && lower(cell) != "none"; }

Indices subject_columns(const Sheet& sheet) {
  return sheet.columns_where([&](std::size_t column) { return sheet.headings[column].names_subject(); });
}

Table to_table(const Sheet& sheet, const Strings& numeric) {
  Strings names;
  std::vector<std::size_t> columns;
  std::vector<Numbers> numbers;
  for (std::size_t column = 0; column < sheet.width(); ++column) {
    const std::string name = lower(unguarded(sheet.headings[column].text));
    if (name.empty() || name == "unnamed: 0") continue;
    if (contains(names, name)) fail("it has the column {} twice; rename or remove one", quote(name));
    names.push_back(name);
    columns.push_back(column);
    numbers.push_back(contains(numeric, name) ? read_numbers(sheet, column) : Numbers{});
  }
  Table table(names);
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (numbers[i].empty())
        table.add(unguarded(sheet.cell(row, columns[i])));
      else
        table.add(numbers[i][row]);
    }
  }
  return table;
}

}  // namespace kardia
