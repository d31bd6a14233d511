// Dates and clock times as devices and spreadsheets write them.
#pragma once
#include "kardia/core/recording.hpp"

namespace kardia {

// A clock time with an optional date before it and a zone after it. Only a date that starts with its
// year is kept, since 01/02/03 has no one meaning.
std::optional<StartTime> parse_timestamp(std::string_view text);
std::optional<double> days_since_1970(int year, unsigned month, unsigned day);
std::string format_date(double day);
std::string format_clock(double clock_s);
// What a number is divided by to give Unix seconds, if it is as large as a Unix time in s, ms, µs or ns.
std::optional<double> unix_divisor(double number);
StartTime shifted(StartTime time, double by_s);

}  // namespace kardia
