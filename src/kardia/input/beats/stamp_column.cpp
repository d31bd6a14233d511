#include "kardia/input/beats/stamp_column.hpp"

#include <cmath>

#include "kardia/model/measure.hpp"
#include "kardia/sheets/time_column.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

double loose_number(std::string_view cell) {
  return parse_number(replace_all(cell, ",", ".")).value_or(no_value);
}

// Seconds on one scale, with the dates read in this order.
Numbers absolute_times(const TimeColumn& times, DateOrder order, const std::optional<TimeZone>& zone) {
  Numbers time_s(times.cells.size(), no_value);
  double previous_s = no_value;
  for (std::size_t row = 0; row < time_s.size(); ++row) {
    const auto& cell = times.cells[row];
    if (!cell) continue;
    const auto day = cell->date.day(order);
    double now_s = cell->clock_s - cell->offset_s.value_or(0);
    if (day) now_s += *day * day_s;
    if (day && zone && !cell->offset_s) {
      // In the hour that the clocks repeat, the rows' order tells which is meant.
      const auto [earlier, later] = zone->unix_times(now_s);
      now_s = earlier < previous_s - 600 ? later : earlier;
    }
    if (!day && !times.is_elapsed && !std::isnan(previous_s))
      now_s += std::round((previous_s - now_s) / day_s) * day_s;
    time_s[row] = previous_s = now_s;
  }
  return time_s;
}

double distance_covered(Numbers time_s) {
  std::erase_if(time_s, [](double value) { return std::isnan(value); });
  double distance = 0;
  for (const double step : differences(time_s)) distance += std::abs(step);
  return distance;
}

void refuse_changed_clocks(const Sheet& sheet, const TimeColumn& times, NumberSpan time_s, bool has_zone) {
  for (std::size_t row = 1; row < time_s.size() && !times.is_elapsed; ++row) {
    const double step_s = time_s[row] - time_s[row - 1];
    if (!(std::abs(std::abs(step_s) - 3600) < 10) || times.cells[row]->offset_s) continue;
    const bool is_on_the_hour = std::abs(std::remainder(times.cells[row - 1]->clock_s, 3600)) < 10;
    if (step_s > 0 && (!is_on_the_hour || has_zone)) continue;
    fail("line {}: the time stamps go {} by an hour, as when the clocks change; {}", sheet.line(row),
         step_s < 0 ? "back" : "forward",
         times.has_dates ? R"(set time_zone to the place of the recording, as in "Europe/Madrid")"
                         : "write them with their dates and set time_zone, or set beats.stamps to false");
  }
}

// By steps that are those of a heart.
bool counts_days(NumberSpan values) {
  const Numbers steps = differences(values);
  if (steps.size() < 5 || !std::all_of(steps.begin(), steps.end(), [](double step) { return step >= 0; }))
    return false;
  Numbers forward = steps;
  std::erase(forward, 0.0);
  return !forward.empty() && median(forward) * day_s > 0.05 && median(forward) * day_s < 3;
}

// MATLAB counts the days from the year 0, and spreadsheets from the end of 1899. Both give the local time.
std::optional<StartTime> date_of_day_number(double days) {
  for (const double in_1970 : {719529.0, 25569.0})
    if (days > in_1970 && days < in_1970 + 50'000)
      return shifted({.clock_s = 0, .day = 0}, (days - in_1970) * day_s);
  return std::nullopt;
}

}  // namespace

std::optional<double> empatica_start(const Sheet& sheet) {
  if (sheet.width() != 2 || sheet.headings[1].name != "ibi") return std::nullopt;
  const auto start = parse_number(replace_all(sheet.headings[0].text, ",", "."));
  return start && unix_divisor(*start) == 1 ? start : std::nullopt;
}

void take_bare_empatica_start(Sheet& sheet) {
  if (sheet.header_row || sheet.width() != 2 || sheet.rows.size() < 3 || !is_missing_cell(sheet.cell(0, 1)) ||
      unix_divisor(loose_number(sheet.cell(0, 0))) != 1 || unix_divisor(loose_number(sheet.cell(1, 0))))
    return;
  sheet.headings.clear();
  set_header(sheet, sheet.rows.front(), {std::string(sheet.cell(0, 0)), "IBI"});
  sheet.rows.erase(sheet.rows.begin());
}

std::optional<std::size_t> find_stamp_column(const Sheet& sheet, std::size_t beat_column,
                                             const BeatSettings& settings) {
  const auto first_where = [&](const auto& test) -> std::optional<std::size_t> {
    const Indices found = sheet.columns_where([&](std::size_t c) { return c != beat_column && test(c); });
    return found.empty() ? std::nullopt : std::optional(found.front());
  };
  if (settings.stamps == StampUse::ignore) return std::nullopt;
  const auto varies = [&](std::size_t c) { return sheet.rows.size() < 5 || !sheet.is_constant(c); };
  if (const auto clock =
          first_where([&](std::size_t c) { return sheet.types[c] == CellType::timestamp && varies(c); }))
    return clock;
  if (const auto named = first_where([&](std::size_t c) {
        return sheet.types[c] == CellType::number && role_of(sheet.headings[c]) == Role::time && varies(c);
      }))
    return named;
  if (empatica_start(sheet)) return 0;
  return first_where([&](std::size_t c) {
    if (sheet.types[c] != CellType::number || is_row_counter(sheet, c) ||
        role_of(sheet.headings[c]) == Role::counter)
      return false;
    Numbers start;
    for (std::size_t row = 0; row < std::min<std::size_t>(sheet.rows.size(), 200); ++row)
      start.push_back(loose_number(sheet.cell(row, c)));
    return plausible_kind(start, settings) == BeatKind::times || (unix_divisor(start.front()) && varies(c)) ||
           counts_days(start);
  });
}

void put_oldest_first(Sheet& sheet, std::size_t column) {
  std::size_t rising = 0;
  std::size_t falling = 0;
  double previous = no_value;
  for (std::size_t row = 0; row < std::min<std::size_t>(sheet.rows.size(), 200); ++row) {
    const auto time = parse_written_time(sheet.cell(row, column));
    const double now = time ? time->clock_s : loose_number(sheet.cell(row, column));
    rising += now > previous ? 1 : 0;
    falling += now < previous ? 1 : 0;
    previous = now;
  }
  if (falling < 4 || falling < 10 * rising) return;
  std::reverse(sheet.rows.begin(), sheet.rows.end());
  sheet.notes.emplace_back("its rows run newest first, and were read in reverse");
}

Stamps read_clock_stamps(const Sheet& sheet, std::size_t column, const std::optional<TimeZone>& zone) {
  const TimeColumn times = read_time_column(sheet, column);
  // A recording that passes midnight shows which part of its dates is the day.
  std::vector<DateOrder> orders;
  Stamps stamps;
  double least_s = 0;
  for (const DateOrder order : times.orders) {
    Numbers time_s = absolute_times(times, order, zone);
    const double distance_s = distance_covered(time_s);
    if (orders.empty() || distance_s < least_s - 1) {
      orders.clear();
      least_s = distance_s;
      stamps.time_s = std::move(time_s);
    }
    if (distance_s <= least_s + 1) orders.push_back(order);
    if (!times.has_dates) break;
  }
  refuse_changed_clocks(sheet, times, stamps.time_s, zone && times.has_dates);
  const auto first =
      std::find_if(times.cells.begin(), times.cells.end(), [](const auto& cell) { return cell.has_value(); });
  if (times.is_elapsed || first == times.cells.end()) return stamps;
  stamps.origin = as_start_time(**first, orders);
  const double zero_s = stamps.time_s[static_cast<std::size_t>(first - times.cells.begin())];
  for (double& time_s : stamps.time_s) time_s = std::round((time_s - zero_s) * 1e6) / 1e6;
  return stamps;
}

std::optional<Stamps> read_numeric_stamps(const Sheet& sheet, std::size_t column, NumberSpan length_ms,
                                          std::optional<double> rate_hz) {
  Stamps stamps{.time_s = read_numbers(sheet, column, Doubt::take_decimal)};
  const std::string& unit = sheet.headings[column].unit;
  const double first = stamps.time_s.front();
  std::optional<double> per_second = unix_divisor(first);
  if (per_second)
    stamps.origin = StartTime{.unix_s = first / *per_second};
  else
    per_second = stamps_per_second(stamps.time_s, length_ms);
  if (!per_second && unit.empty()) {
    const double ratio = pace_of(stamps.time_s, length_ms).ratio;
    for (const double unit_s : {60.0, 3600.0, day_s})
      if (std::abs(ratio * unit_s - 1) < 0.1 && ratio < 0.02) per_second = 1 / unit_s;
    if (per_second == 1 / day_s) stamps.origin = date_of_day_number(first);
  }
  if (!per_second && empatica_start(sheet)) per_second = 1;
  if (!per_second && !unit.empty()) per_second = unit == "samples" ? rate_hz : units_per_second(unit);
  if (!per_second) {
    // Near s or ms, and yet not keeping pace: they are taken so, and the contradiction is then named.
    const Pace pace = pace_of(stamps.time_s, length_ms);
    const bool is_time = role_of(sheet.headings[column]) == Role::time || pace.is_steady;
    if (is_time && pace.ratio > 0.05 && pace.ratio < 20) per_second = 1;
    if (is_time && unit.empty() &&
        (pace.is_steady ? std::abs(pace.ratio / 976.5625 - 1) < 0.005 : pace.ratio > 50 && pace.ratio < 2000))
      per_second = 1000;
  }
  if (!per_second) return std::nullopt;
  for (double& stamp : stamps.time_s)
    stamp = stamps.origin ? std::round((stamp - first) * 1e6 / *per_second) / 1e6 : stamp / *per_second;
  return stamps;
}

}  // namespace kardia
