#include "kardia/input/tidy_table.hpp"

#include "kardia/input/tabular.hpp"

namespace kardia {
namespace {

std::string_view unguarded(std::string_view text) {
  return text.starts_with(formula_guard) && needs_formula_guard(text) ? text.substr(1) : text;
}

}  // namespace

bool needs_formula_guard(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  if (first == std::string_view::npos) return false;
  const char c = text[first];
  return c == '=' || c == '@' || c == '\t' || c == '\r' ||
         ((c == '+' || c == '-') && !parse_number(text.substr(first)));
}

Sheet read_headed_sheet(std::string bytes) {
  return find_headed_table(read_grid(unpacked(std::move(bytes)), {DecimalMark::point, {}}, std::nullopt, {}));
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
