#include "kardia/time/timestamp.hpp"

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

std::optional<int> days_since_1970(int year, int month, int day) {
  if (month > 12 || day > 31) return std::nullopt;
  if (year < 100) year += year < 70 ? 2000 : 1900;
  const std::chrono::year_month_day date{std::chrono::year(year),
                                         std::chrono::month(static_cast<unsigned>(month)),
                                         std::chrono::day(static_cast<unsigned>(day))};
  if (!date.ok()) return std::nullopt;
  return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
}

// Takes a word whose first three letters are among `names`, and returns its position from 1.
std::optional<int> take_name(std::string_view& text, std::string_view names) {
  const auto size =
      static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_letter) - text.begin());
  const std::size_t at = size < 3 || size > 9 ? std::string_view::npos : names.find(lower(text.substr(0, 3)));
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(size);
  return static_cast<int>(at / 4 + 1);
}

bool take_all_of(std::string_view& text, std::string_view characters) {
  const std::size_t size = std::min(text.find_first_not_of(characters), text.size());
  text.remove_prefix(size);
  return size > 0;
}

std::optional<WrittenDate> take_date(std::string_view& text) {
  if (take_name(text, "mon tue wed thu fri sat sun")) take_all_of(text, ", ");
  std::array<int, 3> parts{};
  std::optional<std::size_t> named;
  bool has_points = false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    auto part = take_integer(text, 4);
    if (!part && i < 2 && !named) {
      part = take_name(text, "jan feb mar apr may jun jul aug sep oct nov dec");
      named = i;
    }
    has_points = has_points || text.starts_with('.');
    if (!part) return std::nullopt;
    // Spaces and commas divide a date only beside the name of its month.
    const bool is_by_name = named || (text.size() > 1 && is_letter(text[1]));
    if (i < 2 && !take_all_of(text, is_by_name ? "-/., " : "-/.")) return std::nullopt;
    parts[i] = *part;
  }
  const auto [a, b, c] = parts;
  WrittenDate date;
  if (a >= 1000) {
    date.days.fill(days_since_1970(a, b, c));
  } else if (named) {
    date.days.fill(*named == 0 ? days_since_1970(c, a, b) : days_since_1970(c, b, a));
  } else {
    // Those who write points put the day first.
    date.days = {c < 100 && !has_points ? days_since_1970(a, b, c) : std::nullopt, days_since_1970(c, b, a),
                 days_since_1970(c, a, b)};
    if (has_points && date.day(DateOrder::day_first)) date.days.back().reset();
  }
  return date.empty() ? std::nullopt : std::optional(date);
}

std::optional<double> take_seconds(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789.,"));
  text.remove_prefix(digits.size());
  const auto seconds = digits.find(',') == std::string_view::npos
                           ? parse_number(digits)
                           : parse_number(replace_all(digits, ",", "."));
  return seconds && *seconds < 61 ? seconds : std::nullopt;
}

bool take_clock(std::string_view& text, WrittenTime& time) {
  const auto first = take_integer(text, 4);
  const std::string_view from_second = text.substr(std::min<std::size_t>(1, text.size()));
  const auto second = first && take_one_of(text, ":") ? take_integer(text, 2) : std::nullopt;
  if (!second || *second > 59) return false;
  std::optional<double> seconds = 0;
  if (text.starts_with('.') || text.starts_with(',')) {
    text = from_second;
    seconds = take_seconds(text);
    time.clock_s = *first * 60 + seconds.value_or(0);
    time.is_elapsed = true;
    return seconds.has_value();
  }
  time.lacks_seconds = !take_one_of(text, ":");
  if (!time.lacks_seconds) seconds = take_seconds(text);
  if (seconds && text.size() >= 4 && text.front() == ':') {  // as in 14:05:09:120
    text.remove_prefix(1);
    *seconds += take_integer(text, 3).value_or(0) / 1000.0;
  }
  time.clock_s = *first * 3600.0 + *second * 60.0 + seconds.value_or(0);
  time.is_elapsed = time.clock_s > day_s;
  return seconds.has_value();
}

}  // namespace

std::optional<double> parse_utc_offset(std::string_view text) {
  const std::string plain = lower(trim(text));
  text = plain;
  if (is_one_of(text, {"z", "utc", "gmt"})) return 0;
  // Only those abbreviations that have one meaning.
  constexpr std::array<std::pair<std::string_view, int>, 13> names{{{"wet", 0},
                                                                    {"west", 1},
                                                                    {"cet", 1},
                                                                    {"cest", 2},
                                                                    {"eet", 2},
                                                                    {"eest", 3},
                                                                    {"jst", 9},
                                                                    {"edt", -4},
                                                                    {"est", -5},
                                                                    {"mdt", -6},
                                                                    {"mst", -7},
                                                                    {"pdt", -7},
                                                                    {"pst", -8}}};
  for (const auto& [name, hours] : names)
    if (text == name) return hours * 3600;
  if (text.starts_with("utc") || text.starts_with("gmt")) text.remove_prefix(3);
  const double sign = text.starts_with('-') ? -1 : 1;
  const auto hours = take_one_of(text, "+-") ? take_integer(text, 2) : std::nullopt;
  take_one_of(text, ":");
  const int minutes = take_integer(text, 2).value_or(0);
  if (!hours || !text.empty() || *hours > 14 || minutes > 59) return std::nullopt;
  return sign * (*hours * 3600 + minutes * 60);
}

std::optional<WrittenDate> parse_date(std::string_view text) {
  const auto date = take_date(text);
  return text.empty() ? date : std::nullopt;
}

std::optional<WrittenTime> parse_written_time(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  // C's own form has the year last, as in "Sat Mar 02 14:01:52 2024".
  if (const std::size_t year = text.rfind(' '); is_letter(text.front()) && colon > 3 && colon < 14 &&
                                                year > colon && year + 5 == text.size() &&
                                                is_digit(text[year + 1]))
    return parse_written_time(fmt::format("{}{}{}", text.substr(0, colon - 3), text.substr(year),
                                          text.substr(colon - 3, year - colon + 3)));
  WrittenTime time;
  std::optional<int> elapsed_days;
  if (const std::size_t word = text.find(" days "); word < 5) {  // as pandas writes a length of time
    elapsed_days = take_integer(text, 4);
    text.remove_prefix(std::min<std::size_t>(6, text.size()));
  } else if (colon > 4) {
    const auto date = take_date(text);
    if (!date || !take_all_of(text, "T /_,")) return std::nullopt;
    time.date = *date;
  }
  if (!take_clock(text, time)) return std::nullopt;
  time.clock_s += elapsed_days.value_or(0) * day_s;
  time.is_elapsed = time.is_elapsed || elapsed_days;
  if (time.is_elapsed) return text.empty() && time.date.empty() ? std::optional(time) : std::nullopt;
  std::string rest = lower(trim(text));
  if (rest.starts_with("am") || rest.starts_with("pm")) {
    time.clock_s = std::fmod(time.clock_s, day_s / 2) + (rest.front() == 'p' ? day_s / 2 : 0);
    rest.erase(0, 2);
  }
  if (rest.empty()) return time;
  time.offset_s = parse_utc_offset(rest);
  return time.offset_s ? std::optional(time) : std::nullopt;
}

StartTime as_start_time(const WrittenTime& time, std::span<const DateOrder> orders) {
  StartTime start{.clock_s = time.clock_s, .offset_s = time.offset_s, .is_utc = time.offset_s == 0};
  std::vector<double> days;
  for (const DateOrder order : orders) {
    const auto day = time.date.day(order);
    if (day && std::find(days.begin(), days.end(), *day) == days.end()) days.push_back(*day);
  }
  if (days.size() != 1) {
    start.possible_days = std::move(days);
    return start;
  }
  start.day = days.front();
  if (time.offset_s) start.unix_s = *start.day * day_s + time.clock_s - *time.offset_s;
  return start;
}

std::optional<StartTime> parse_timestamp(std::string_view text) {
  const auto time = parse_written_time(text);
  return time && !time->is_elapsed ? std::optional(as_start_time(*time)) : std::nullopt;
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

std::string format_time(const StartTime& time) {
  if (!time.clock_s) return time.unix_s ? fmt::format("Unix time {:.3f}", *time.unix_s) : "";
  return (time.day ? format_date(*time.day) + " " : "") + format_clock(*time.clock_s);
}

StartTime shifted(StartTime time, double by_s) {
  if (time.unix_s) *time.unix_s += by_s;
  if (!time.clock_s) return time;
  const double days = std::floor((*time.clock_s + by_s) / day_s);
  *time.clock_s += by_s - days * day_s;
  if (time.day) *time.day += days;
  for (double& day : time.possible_days) day += days;
  return time;
}

}  // namespace kardia
