#include "kardia/input/beats/packets.hpp"

#include "kardia/input/roles.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

bool is_empty_slot(std::string_view cell) { return is_missing_cell(cell) || cell == "0"; }

// It has a value only where the column before it has one of about that size. The few third values of a
// slow heart are mostly artifacts, of any size.
bool continues_packets(const Sheet& sheet, std::size_t column, bool is_third) {
  std::size_t filled = 0;
  std::size_t alike = 0;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    if (is_empty_slot(sheet.cell(row, column))) continue;
    const double before = parse_number(sheet.cell(row, column - 1)).value_or(0);
    const double ratio = parse_number(sheet.cell(row, column)).value_or(0) / before;
    if (before < 100) return false;
    ++filled;
    alike += ratio > 0.6 && ratio < 1.6 ? 1 : 0;
  }
  return is_third || 4 * alike >= 3 * filled;
}

// Those that go on where `column` is full: numbered ones, cells beyond the last heading, or without headings
// those whose values say so.
Indices overflow_columns(const Sheet& sheet, std::size_t column) {
  Indices columns;
  const std::string_view stem = without_number(sheet.headings[column].name);
  for (std::size_t c = column + 1; c < sheet.width(); ++c) {
    const Heading& heading = sheet.headings[c];
    const bool is_numbered =
        role_of(stem) == Role::interval &&
        ((heading.text.empty() && sheet.types[c] != CellType::text) || without_number(heading.name) == stem);
    if (sheet.header_row ? !is_numbered : !continues_packets(sheet, c, !columns.empty())) break;
    columns.push_back(c);
  }
  // Full columns are other series, and not the rest of a packet.
  const auto has_hole = [&](std::size_t c) {
    for (std::size_t row = 0; row + 1 < sheet.rows.size(); ++row)
      if (is_empty_slot(sheet.cell(row, c)) && !is_empty_slot(sheet.cell(row + 1, c))) return true;
    return false;
  };
  return !columns.empty() && has_hole(columns.front()) ? columns : Indices{};
}

enum class Commas { are_decimal, divide };

// "812,790" is two intervals if what follows each comma is about as long as what precedes it.
Commas commas_in(const Sheet& sheet, std::size_t column) {
  std::size_t pairs = 0;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    const std::string_view cell = sheet.cell(row, column);
    const std::size_t comma = cell.find(',');
    if (comma == std::string_view::npos) continue;
    const double ratio = parse_number(split(cell.substr(comma + 1), ',').front()).value_or(0) /
                         parse_number(cell.substr(0, comma)).value_or(0);
    if (!(ratio > 0.6 && ratio < 1.6)) return Commas::are_decimal;
    ++pairs;
  }
  return pairs >= 8 && sheet.options.decimal != DecimalMark::comma ? Commas::divide : Commas::are_decimal;
}

// "812 790", "[812, 790]" or "812|790". Anything else stays one cell.
Strings values_in(std::string_view cell, Commas commas) {
  if (parse_number(cell)) return {std::string(cell)};
  const bool is_list = cell.starts_with('[') || cell.starts_with('(') || commas == Commas::divide;
  // "1 023" is one number, and so is "812,790" unless brackets say otherwise.
  const bool is_one_number =
      cell_type(cell) == CellType::number && (cell.size() < 7 || cell.find(' ') == std::string_view::npos);
  if (!is_list && is_one_number) return {std::string(cell)};
  std::string plain(cell);
  for (char& c : plain)
    if (std::string_view("[]();|,").find(c) != std::string_view::npos) c = ' ';
  Strings values = split(plain, ' ');
  std::erase(values, "");
  const bool are_numbers = std::all_of(
      values.begin(), values.end(), [](const std::string& value) { return parse_number(value).has_value(); });
  return are_numbers ? values : Strings{std::string(cell)};
}

Strings packet_at(const Sheet& sheet, std::size_t row, std::size_t column, const Indices& overflow,
                  Commas commas) {
  Strings values = values_in(sheet.cell(row, column), commas);
  if (!overflow.empty()) std::erase(values, "0");
  const auto add = [&](std::string_view cell) {
    if (!is_empty_slot(cell)) values.emplace_back(cell);
  };
  for (const std::size_t c : overflow) add(sheet.cell(row, c));
  if (sheet.header_row && (overflow.empty() ? column : overflow.back()) + 1 == sheet.width() &&
      role_of(sheet.headings[column]) == Role::interval) {
    // What stands beyond an empty cell, such as a sum in a spreadsheet's margin, is no part of the packet.
    for (std::size_t c = sheet.width(); c < sheet.grid.width(sheet.rows[row]) && !sheet.cell(row, c).empty();
         ++c)
      if (cell_type(sheet.cell(row, c)) == CellType::number || sheet.grid.delimiter() == ',')
        add(sheet.cell(row, c));
  }
  return values;
}

}  // namespace

std::optional<std::size_t> first_of_numbered_intervals(const Sheet& sheet) {
  for (std::size_t column = 0; column < sheet.width(); ++column)
    if (!overflow_columns(sheet, column).empty()) return column;
  return std::nullopt;
}

void spread_packets(Sheet& sheet, std::size_t column) {
  if (sheet.types[column] == CellType::timestamp) return;
  const Indices overflow = overflow_columns(sheet, column);
  const Commas commas = commas_in(sheet, column);
  std::optional<std::size_t> first_shared;
  for (std::size_t row = 0; row < sheet.rows.size() && !first_shared; ++row) {
    const bool is_plain = overflow.empty() && sheet.grid.width(sheet.rows[row]) <= sheet.width() &&
                          parse_number(sheet.cell(row, column));
    if (!is_plain && (packet_at(sheet, row, column, overflow, commas).size() > 1 ||
                      sheet.cell(row, column).starts_with('[')))
      first_shared = row;
  }
  if (!first_shared) return;
  if (sheet.width() == 1 + overflow.size() && sheet.rows.size() > 1 && sheet.grid.delimiter() != '\n')
    sheet.refuse_cell(*first_shared, column,
                      "shares its row with another value, and no time stamp shows whether that is the next "
                      "interval; put one value on each line");
  Grid spread(sheet.grid.delimiter());
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    for (const std::string& value : packet_at(sheet, row, column, overflow, commas)) {
      spread.start_row(sheet.line(row));
      for (std::size_t c = 0; c < sheet.width(); ++c) {
        const bool is_spread = std::find(overflow.begin(), overflow.end(), c) != overflow.end();
        spread.add_copy(c == column ? std::string_view(value) : (is_spread ? "" : sheet.cell(row, c)));
      }
    }
  }
  sheet.rows.resize(spread.rows());
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) sheet.rows[row] = static_cast<std::uint32_t>(row);
  sheet.grid = std::move(spread);
  vote_on_types(sheet);
}

}  // namespace kardia
