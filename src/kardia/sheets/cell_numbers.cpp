// Cells as numbers, with either decimal mark and with thousands separators.
#include "kardia/model/measure.hpp"
#include "kardia/sheets/sheet.hpp"
#include "kardia/text/error.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// As in 12,345,678.
bool is_grouped(std::string_view whole, char separator) {
  if (whole.starts_with('-') || whole.starts_with('+')) whole.remove_prefix(1);
  if (whole.size() < 5 || whole.size() % 4 == 0 || whole.front() == '0') return false;
  for (std::size_t i = 0; i < whole.size(); ++i)
    if ((whole.size() - i) % 4 == 0 ? whole[i] != separator : !is_digit(whole[i])) return false;
  return true;
}

std::optional<double> parse_with_mark(std::string_view cell, char mark) {
  if (cell.empty() || cell.size() > 64) return std::nullopt;
  std::string text = replace_all(cell, "−", "-");
  for (const std::string_view space : {"\u00A0", "\u202F", "\u2019", "'"})
    text = replace_all(text, space, " ");
  std::string whole = text.substr(0, text.find(mark));
  const std::string fraction = whole.size() < text.size() ? "." + text.substr(whole.size() + 1) : "";
  for (const char separator : {mark == '.' ? ',' : '.', ' '})
    if (is_grouped(whole, separator)) std::erase(whole, separator);
  return whole.find('.') == std::string_view::npos ? parse_number(whole + fraction) : std::nullopt;
}

// The mark that a column's cells allow, if they allow one alone.
std::optional<char> mark_shown_by(const Sheet& sheet, std::size_t column) {
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    const std::string_view cell = sheet.cell(row, column);
    if (cell.find_first_of(".,") == std::string_view::npos || sheet.is_stored_number(row, column)) continue;
    const bool as_point = parse_with_mark(cell, '.').has_value();
    if (as_point != parse_with_mark(cell, ',').has_value()) return as_point ? '.' : ',';
  }
  return std::nullopt;
}

char decimal_mark(const Sheet& sheet, std::size_t column, Doubt doubt) {
  if (sheet.options.decimal != DecimalMark::automatic)
    return sheet.options.decimal == DecimalMark::comma ? ',' : '.';
  std::optional<std::size_t> with_comma;
  std::size_t hundreds = 0;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    const std::string_view cell = sheet.cell(row, column);
    if (!with_comma && std::find(cell.begin(), cell.end(), ',') != cell.end()) with_comma = row;
    hundreds += cell.size() == 3 && std::all_of(cell.begin(), cell.end(), is_digit) ? 1 : 0;
  }
  if (!with_comma) return '.';
  if (const auto mark = mark_shown_by(sheet, column)) return *mark;
  // 987 beside 1,023.
  if (doubt == Doubt::take_decimal && hundreds > 0 && sheet.cell(*with_comma, column).size() == 5) return '.';
  for (std::size_t other = 0; other < sheet.width(); ++other)
    if (const auto mark = mark_shown_by(sheet, other)) return *mark;
  if (doubt == Doubt::take_decimal || sheet.grid.delimiter() == ';' ||
      cell_type(sheet.cell(*with_comma, column)) != CellType::number)
    return ',';
  sheet.refuse_cell(*with_comma, column,
                    "may have a decimal comma or a thousands separator; " + sheet.options.decimal_advice());
}

}  // namespace

bool is_missing_cell(std::string_view cell) {
  return cell.empty() ||
         (cell.size() < 5 && !is_digit(cell.front()) &&
          is_one_of(lower(cell), {"na", "nan", "-nan", "n/a", "#n/a", "#nv", "null", "none", "<na>"}));
}

CellType cell_type(std::string_view cell) {
  if (parse_number(cell)) return CellType::number;
  if (is_missing_cell(cell)) return CellType::missing;
  if (parse_written_time(cell)) return CellType::timestamp;
  return !is_letter(cell.front()) && (parse_with_mark(cell, '.') || parse_with_mark(cell, ','))
             ? CellType::number
             : CellType::text;
}

Numbers read_numbers(const Sheet& sheet, std::size_t column, Doubt doubt) {
  const char mark = decimal_mark(sheet, column, doubt);
  Numbers values(sheet.rows.size(), no_value);
  for (std::size_t row = 0; row < values.size(); ++row) {
    const std::string_view cell = sheet.cell(row, column);
    auto value = mark == '.' || sheet.is_stored_number(row, column) ? parse_number(cell) : std::nullopt;
    if (!value) value = parse_with_mark(cell, mark);
    if (value)
      values[row] = *value;
    else if (cell_type(cell) == CellType::number)
      sheet.refuse_cell(row, column,
                        fmt::format("does not fit the decimal mark \"{}\"; use one mark throughout", mark));
    else if (!is_missing_cell(cell))
      sheet.refuse_cell(row, column, "is not a number; correct it, or write NA for a missing value");
  }
  return values;
}

bool is_row_counter(const Sheet& sheet, std::size_t column) {
  const auto first = sheet.rows.empty() ? std::nullopt : parse_number(sheet.cell(0, column));
  if (!first || (*first != 0 && *first != 1)) return false;
  for (std::size_t row = 1; row < sheet.rows.size(); ++row)
    if (parse_number(sheet.cell(row, column)) != *first + real(row)) return false;
  return true;
}

}  // namespace kardia
