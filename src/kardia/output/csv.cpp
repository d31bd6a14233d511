#include "kardia/output/csv.hpp"

#include <algorithm>

#include "kardia/output/row_printer.hpp"
#include "kardia/sheets/tidy_table.hpp"

namespace kardia {
namespace {

void append_cell_text(std::string& out, std::string_view text) {
  if (text.empty()) return;
  // A semicolon or a tab divides cells in some spreadsheets, and could lay a formula bare.
  const bool is_quoted = text.front() == '#' || text.front() == ' ' || text.back() == ' ' ||
                         std::any_of(text.begin(), text.end(), [](char c) {
                           return c == ',' || c == '"' || c == ';' || static_cast<unsigned char>(c) < ' ';
                         });
  if (is_quoted) out += '"';
  if (needs_formula_guard(text)) out += formula_guard;
  if (is_quoted)
    out.append(replace_all(text, "\"", "\"\"")) += '"';
  else
    out += text;
}

}  // namespace

std::string csv_header(const Strings& columns) {
  std::string out;
  for (const std::string& column : columns) {
    append_cell_text(out, column);
    out += &column == &columns.back() ? '\n' : ',';
  }
  return out;
}

std::string csv_rows(const Table& table) {
  std::string out;
  append_rows(out, table, {.after = "\n"}, append_cell_text, print_number);
  return out;
}

}  // namespace kardia
