#include "kardia/decode/timestamp.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cmath>

namespace kardia {
namespace {

std::optional<int> take_integer(std::string_view& text, std::size_t most_digits) {
  int value = 0;
  std::size_t digits = 0;
  for (; digits < std::min(most_digits, text.size()) && is_digit(text[digits]); ++digits)
    value = 10 * value + (text[digits] - '0');
  text.remove_prefix(digits);
  return digits > 0 ? std::optional(value) : std::nullopt;
}

bool take_one_of(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

bool take_date(std::string_view& text, StartTime& time) {
  std::array<int, 3> parts{};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto part = take_integer(text, 4);
    if (!part || !take_one_of(text, i < 2 ? "-/." : "T /_,")) return false;
    parts[i] = *part;
  }
  text = trim(text);
  if (parts[0] < 1000) return true;
  time.day = days_since_1970(parts[0], static_cast<unsigned>(parts[1]), static_cast<unsigned>(parts[2]));
  return time.day.has_value();
}

std::optional<double> take_clock(std::string_view& text) {
  const auto hours = take_integer(text, 2);
  const auto minutes = hours && take_one_of(text, ":") ? take_integer(text, 2) : std::nullopt;
  if (!minutes || *minutes > 59) return std::nullopt;
  double seconds = 0;
  if (take_one_of(text, ":")) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789.,"));
    seconds = parse_number(replace_all(digits, ",", ".")).value_or(61);
    text.remove_prefix(digits.size());
  }
  const double clock_s = *hours * 3600.0 + *minutes * 60.0 + seconds;
  return seconds < 61 && clock_s <= day_s ? std::optional(clock_s) : std::nullopt;
}

std::optional<double> zone_offset_s(std::string_view text) {
  if (is_one_of(text, {"z", "utc", "gmt"})) return 0;
  const double sign = text.starts_with('-') ? -1 : 1;
  const auto hours = take_one_of(text, "+-") ? take_integer(text, 2) : std::nullopt;
  take_one_of(text, ":");
  const int minutes = take_integer(text, 2).value_or(0);
  return hours && text.empty() ? std::optional(sign * (*hours * 3600 + minutes * 60)) : std::nullopt;
}

}  // namespace

std::optional<double> days_since_1970(int year, unsigned month, unsigned day) {
  const std::chrono::year_month_day date{std::chrono::year(year), std::chrono::month(month),
                                         std::chrono::day(day)};
  if (month > 12 || day > 31 || !date.ok()) return std::nullopt;
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

std::optional<StartTime> parse_timestamp(std::string_view text) {
  const std::size_t colon = text.find(':');
  StartTime time;
  if (colon == std::string_view::npos || (colon > 2 && !take_date(text, time))) return std::nullopt;
  time.clock_s = take_clock(text);
  if (!time.clock_s) return std::nullopt;
  const std::string rest = lower(trim(text));
  if (is_one_of(rest, {"am", "pm"})) {
    time.clock_s = std::fmod(*time.clock_s, day_s / 2) + (rest == "pm" ? day_s / 2 : 0);
  } else if (!rest.empty()) {
    const auto offset_s = zone_offset_s(rest);
    if (!offset_s) return std::nullopt;
    if (time.day) time.unix_s = *time.day * day_s + *time.clock_s - *offset_s;
  }
  return time;
}

std::string format_date(double day) {
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(static_cast<int>(day)))};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

std::string format_clock(double clock_s) {
  const long ms = std::lround(clock_s * 1000);
  return fmt::format("{:02}:{:02}:{:02}", ms / 3600000, ms / 60000 % 60, ms / 1000 % 60) +
         (ms % 1000 != 0 ? fmt::format(".{:03}", ms % 1000) : "");
}

std::optional<double> unix_divisor(double number) {
  // The years 2001 to 2096.
  for (const double divisor : {1.0, 1e3, 1e6, 1e9})
    if (number / divisor >= 1e9 && number / divisor < 4e9) return divisor;
  return std::nullopt;
}

StartTime shifted(StartTime time, double by_s) {
  if (time.unix_s) *time.unix_s += by_s;
  if (!time.clock_s) return time;
  const double days = std::floor((*time.clock_s + by_s) / day_s);
  *time.clock_s += by_s - days * day_s;
  if (time.day) *time.day += days;
  return time;
}

}  // namespace kardia
