#include "kardia/input/beats/clock_columns.hpp"

#include <cmath>

#include "kardia/text/error.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

std::string written(StartTime start) {
  if (!start.clock_s) start = shifted({.clock_s = 0, .day = 0, .offset_s = 0}, start.unix_s.value());
  const long minutes = std::lround(start.offset_s.value_or(0) / 60);
  return format_time(start) + (start.offset_s ? fmt::format("{}{:02}:{:02}", minutes < 0 ? '-' : '+',
                                                            std::abs(minutes) / 60, std::abs(minutes) % 60)
                                              : "");
}

}  // namespace

Named<std::string> clock_columns(const Clock& clock) {
  Named<std::string> columns;
  if (clock.start.is_known()) columns.emplace_back("start_time", written(clock.start));
  if (clock.origin_s != 0) columns.emplace_back("origin_s", fmt::format("{}", clock.origin_s));
  const double joined_s = std::min(clock.untimed_from_s.value_or(HUGE_VAL),
                                   clock.changes.empty() ? HUGE_VAL : clock.changes[0].at_s);
  if (std::isfinite(joined_s))
    columns.emplace_back("joined_s", format_number(joined_s));
  else if (clock.segments.size() > 1)
    columns.emplace_back(clock.can_pause ? "paused_s" : "lost_s",
                         format_number(time_of_sample(std::span(clock.segments).first(1),
                                                      real(clock.segments[1].first_sample))));
  return columns;
}

std::optional<Clock> take_clock_columns(Sheet& sheet) {
  if (sheet.width() < 3 || sheet.rows.empty() || sheet.headings[0].text != "time_s" ||
      sheet.headings[1].text != "label")
    return std::nullopt;
  std::optional<Clock> clock;
  for (std::size_t column = sheet.width() - 1; column > 1; --column) {
    const std::string name = sheet.headings[column].text;
    if (!is_one_of(name, {"start_time", "origin_s", "joined_s", "paused_s", "lost_s"}) ||
        !sheet.is_constant(column))
      break;
    const auto number = parse_number(sheet.cell(0, column));
    const auto start = parse_timestamp(sheet.cell(0, column));
    if (name == "start_time" ? !start : !number)
      sheet.refuse_cell(0, column, "is not as \"detect\" writes it; correct it, or take that column out");
    if (!clock) clock.emplace();
    if (name == "start_time") clock->start = *start;
    if (name == "origin_s") clock->origin_s = *number;
    if (name == "joined_s") clock->untimed_from_s = number;
    if (name == "paused_s" || name == "lost_s") clock->uncounted_from_s = number;
    if (name == "paused_s" || name == "joined_s") clock->can_pause = true;
    sheet.headings.pop_back();
    sheet.types.pop_back();
  }
  return clock;
}

}  // namespace kardia
