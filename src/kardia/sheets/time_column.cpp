#include "kardia/sheets/time_column.hpp"

#include "kardia/model/measure.hpp"

namespace kardia {
namespace {

WrittenTime time_at(const Sheet& sheet, std::size_t row, std::size_t column) {
  const auto time = parse_written_time(sheet.cell(row, column));
  if (!time) sheet.refuse_cell(row, column, "is not a time; write it as 14:05:09 or 2024-03-01 14:05:09");
  return *time;
}

// The only column of dates, or else the nearest before the times.
std::optional<std::size_t> date_column_for(const Sheet& sheet, std::size_t times) {
  Indices dates = sheet.columns_where([&](std::size_t c) {
    const std::string& name = sheet.headings[c].name;
    return is_date_column(sheet, c) && name.find("birth") == std::string::npos && name != "dob";
  });
  if (dates.size() > 1) std::erase_if(dates, [&](std::size_t c) { return c > times; });
  return dates.empty() ? std::nullopt : std::optional(dates.back());
}

void join_dates(const Sheet& sheet, std::optional<std::size_t> dates, WrittenDate date, TimeColumn& times) {
  double days_passed = 0;
  double previous_s = 0;
  for (std::size_t row = 0; row < times.cells.size(); ++row) {
    // A date may be written only where it changes, or stay that of the session past midnight.
    if (dates && !is_missing_cell(sheet.cell(row, *dates))) {
      const auto written = parse_date(sheet.cell(row, *dates));
      if (!written) sheet.refuse_cell(row, *dates, "is not a date; write it as 2024-03-01");
      if (written->days != date.days) days_passed = previous_s = 0;
      date = *written;
    }
    if (!times.cells[row]) continue;
    if (times.cells[row]->clock_s < previous_s - 0.75 * day_s) ++days_passed;
    previous_s = times.cells[row]->clock_s;
    times.cells[row]->date = date;
    for (auto& day : times.cells[row]->date.days)
      if (day) *day += static_cast<int>(days_passed);
  }
}

}  // namespace

bool is_date_column(const Sheet& sheet, std::size_t column) {
  return sheet.types[column] == CellType::text && !sheet.rows.empty() && parse_date(sheet.cell(0, column));
}

TimeColumn read_time_column(const Sheet& sheet, std::size_t column, const WrittenDate& date) {
  TimeColumn times{.cells = std::vector<std::optional<WrittenTime>>(sheet.rows.size()),
                   .orders = {date_orders.begin(), date_orders.end()}};
  const auto any_time = [&](const auto& test) {
    return std::any_of(times.cells.begin(), times.cells.end(),
                       [&](const auto& time) { return time && test(*time); });
  };
  const auto is_dated = [](const WrittenTime& time) { return !time.date.empty(); };
  for (std::size_t row = 0; row < sheet.rows.size(); ++row)
    if (!is_missing_cell(sheet.cell(row, column))) times.cells[row] = time_at(sheet, row, column);
  times.is_elapsed =
      any_time([](const WrittenTime& time) { return time.is_elapsed; }) ||
      (sheet.headings[column].name.find("elapsed") != std::string::npos && !any_time(is_dated));
  if (!times.is_elapsed && !any_time(is_dated))
    join_dates(sheet, date_column_for(sheet, column), date, times);
  const std::string& name = sheet.headings[column].name;
  const bool is_utc = name.ends_with("utc") || name.ends_with("gmt") || name.starts_with("utc");
  times.has_dates = any_time(is_dated);
  for (std::size_t row = 0; row < times.cells.size(); ++row) {
    auto& time = times.cells[row];
    if (!time) continue;
    if (times.is_elapsed && time->lacks_seconds) time->clock_s /= 60;
    if (is_utc && !time->offset_s) time->offset_s = 0;
    if (time->date.empty()) continue;
    if (times.is_elapsed)
      sheet.refuse_cell(row, column, "has a date, among elapsed times; write them all alike");
    std::erase_if(times.orders, [&](DateOrder order) { return !time->date.day(order); });
    if (times.orders.empty())
      sheet.refuse_cell(
          row, column,
          "has its day and month in another order than the dates above it; write them as 2024-03-01");
  }
  return times;
}

Numbers read_lengths_of_time(const Sheet& sheet, std::size_t column) {
  if (sheet.types[column] != CellType::timestamp) return read_numbers(sheet, column);
  const TimeColumn times = read_time_column(sheet, column);
  Numbers lengths(times.cells.size(), no_value);
  for (std::size_t row = 0; row < lengths.size(); ++row) {
    if (!times.cells[row]) continue;
    if (times.cells[row]->lacks_seconds && !times.is_elapsed)
      sheet.refuse_cell(row, column, "may be hours and minutes, or minutes and seconds; write it as 0:05:00");
    lengths[row] = times.cells[row]->clock_s;
  }
  return lengths;
}

}  // namespace kardia
