// Dates, clock times and elapsed times as devices and spreadsheets write them.
#pragma once
#include <array>

#include "kardia/model/recording.hpp"

namespace kardia {

enum class DateOrder { year_first, day_first, month_first };
inline constexpr std::array date_orders{DateOrder::year_first, DateOrder::day_first, DateOrder::month_first};

// A date such as 01/02/03 has no one meaning, so every reading is kept.
struct WrittenDate {
  std::array<std::optional<int>, date_orders.size()> days;  // since 1970

  std::optional<int> day(DateOrder order) const { return days.at(static_cast<std::size_t>(order)); }
  bool empty() const { return !days[0] && !days[1] && !days[2]; }
};

struct WrittenTime {
  double clock_s = 0;
  WrittenDate date;
  std::optional<double> offset_s;  // from UTC
  bool is_elapsed = false;         // such as 5:20.3 or 26:00:00, which no clock shows
  bool lacks_seconds = false;      // such as 5:20, which among elapsed times is minutes and seconds
};

std::optional<WrittenDate> parse_date(std::string_view text);
// A time, with an optional date before it and a zone after it.
std::optional<WrittenTime> parse_written_time(std::string_view text);
// Under those of these orders that can be meant.
StartTime as_start_time(const WrittenTime& time, std::span<const DateOrder> orders = date_orders);
// A clock time alone, never an elapsed one.
std::optional<StartTime> parse_timestamp(std::string_view text);
// "Z", "UTC", "+01:00" and their like.
std::optional<double> parse_utc_offset(std::string_view text);

std::string format_date(double day);
std::string format_clock(double clock_s);
// Empty if it is not known.
std::string format_time(const StartTime& time);
// What a number is divided by to give Unix seconds, if it is as large as a Unix time in s, ms, µs or ns.
std::optional<double> unix_divisor(double number);
StartTime shifted(StartTime time, double by_s);

}  // namespace kardia
