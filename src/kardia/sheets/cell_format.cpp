#include "kardia/sheets/cell_format.hpp"

#include <fmt/core.h>
#include <cmath>

#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

std::string_view built_in_code(int id) {
  if (id == 2) return "0.00";
  if (id == 22) return "y h";
  if (id == 46) return "[h]";
  if (id == 45 || id == 47) return "mm:ss";
  if ((id >= 18 && id <= 21) || id == 32 || id == 33) return "h";
  // Those from 27 on are East Asian dates.
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "y" : "";
}

// The first section in lower case, without literal text, colours and locales. "[" marks elapsed time.
std::string symbols_of(std::string_view code) {
  std::string symbols;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (code[i] == '"' || code[i] == '[') {
      const std::size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      if (code[i] == '[' &&
          is_one_of(lower(code.substr(i + 1, end - i - 1)), {"h", "hh", "m", "mm", "s", "ss"}))
        symbols += '[';
      i = end;
    } else {
      symbols += code[i];
    }
  }
  return lower(symbols);
}

}  // namespace

CellFormat parse_cell_format(int id, std::string_view code) {
  using Kind = CellFormat::Kind;
  const std::string symbols = symbols_of(code.empty() ? built_in_code(id) : code);
  const auto has = [&](std::string_view letters) {
    return symbols.find_first_of(letters) != std::string::npos;
  };
  if (is_one_of(symbols, {"general", "standard"})) return {};
  if (has("[")) return {.kind = Kind::elapsed};
  if (has("yd")) return {.kind = has("hs") ? Kind::date_and_clock : Kind::date};
  if (has("hs")) return {.kind = has("h") ? Kind::clock : Kind::minutes_and_seconds};
  const Strings parts = split(symbols, '.');
  if (symbols.size() > 20 || parts.size() > 2 || symbols.find_first_not_of("0.") != std::string::npos)
    return {};
  return {.whole_digits = static_cast<int>(parts[0].size()),
          .decimals = parts.size() > 1 ? static_cast<int>(parts[1].size()) : 0};
}

std::string format_time_cell(double days, CellFormat::Kind kind, double day_of_1970) {
  using Kind = CellFormat::Kind;
  const double ms = std::round(days * day_s * 1000);
  // Excel also shows a clock time that was typed with its milliseconds as minutes and seconds.
  if (kind == Kind::elapsed || (kind == Kind::minutes_and_seconds && ms < 3.6e6)) {
    const double whole_days = std::floor(ms / (day_s * 1000));
    return fmt::format("{} days {}", whole_days, format_clock(ms / 1000 - whole_days * day_s));
  }
  const double day = std::floor(ms / (day_s * 1000));
  const double clock_s = ms / 1000 - day * day_s;
  // A series of clock times that runs past midnight has reached the first days of 1900.
  if (day < 366) return format_clock(clock_s);
  const std::string date = format_date(day - day_of_1970);
  return kind == Kind::date && clock_s == 0 ? date : date + " " + format_clock(clock_s);
}

std::string format_number_cell(double value, const CellFormat& format) {
  // Excel shows 15 digits, and so hides the noise of a sum such as 0.1 + 0.2.
  const std::string shown = fmt::format("{:.15g}", value);
  if (shown.size() <= 12) value = parse_number(shown).value_or(value);
  const int width = format.whole_digits + (format.decimals > 0 ? format.decimals + 1 : 0);
  const std::string padded = fmt::format("{:0{}.{}f}", value, width, format.decimals);
  return std::abs(value) < 1e15 && parse_number(padded) == value ? padded : fmt::format("{}", value);
}

}  // namespace kardia
