// Finds and reads a table's column of time stamps.
#pragma once
#include "kardia/input/beats/stamped_intervals.hpp"

namespace kardia {

// One with clock times, a fitting heading, or rising values.
std::optional<std::size_t> find_stamp_column(const Sheet& sheet, std::size_t beat_column,
                                             const BeatSettings& settings);
// Reverses the rows if this column runs newest first.
void put_oldest_first(Sheet& sheet, std::size_t column);

Stamps read_clock_stamps(const Sheet& sheet, std::size_t column, const std::optional<TimeZone>& zone);
// None if their unit cannot be told.
std::optional<Stamps> read_numeric_stamps(const Sheet& sheet, std::size_t column, NumberSpan length_ms,
                                          std::optional<double> rate_hz);

// Empatica writes it in place of the first heading.
std::optional<double> empatica_start(const Sheet& sheet);
// Makes a header of a first row that has that start alone, as a spreadsheet may leave it.
void take_bare_empatica_start(Sheet& sheet);

}  // namespace kardia
