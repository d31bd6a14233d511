#include "kardia/input/content/sample_clock.hpp"

#include <fmt/format.h>

#include <array>

#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

struct ClockUnit {
  std::string_view name;
  double per_second;
};
constexpr std::array clock_units{ClockUnit{"seconds", 1},        ClockUnit{"milliseconds", 1e3},
                                 ClockUnit{"microseconds", 1e6}, ClockUnit{"nanoseconds", 1e9},
                                 ClockUnit{"minutes", 1.0 / 60}, ClockUnit{"days", 1 / day_s}};

bool is_named_for_time(const Heading& heading) {
  return role_of(heading) == Role::time || heading.is_bare_unit() ||
         heading.name.find("time") != std::string::npos;
}

// By its heading, or by the custom that a table without headings starts with its seconds.
std::optional<double> stated_units_per_second(const ColumnProfiles& columns, std::size_t index) {
  const ColumnProfile& column = columns[index];
  const bool is_named = is_named_for_time(column.heading);
  if (!is_named && !(index == 0 && column.heading.text.empty() && columns.size() > 1)) return std::nullopt;
  if (!column.heading.unit.empty()) return units_per_second(column.heading.unit);
  if (const auto divisor = unix_divisor(column.first)) return divisor;
  if (column.step >= 2e-5 && column.step < 0.1) return 1;
  return is_named && column.step > 1.001 && column.step <= 50 ? std::optional(1000.0) : std::nullopt;
}

std::optional<double> guessed_units_per_second(const ColumnProfile& column, std::optional<double> rate_hz) {
  if (column.nature == Nature::counter && !(rate_hz && is_named_for_time(column.heading)))
    return std::nullopt;
  if (!rate_hz) {
    const auto divisor = unix_divisor(column.first);
    return divisor && *divisor / column.step >= 15 ? divisor : usual_units_per_second(column.step);
  }
  for (const ClockUnit& unit : clock_units)
    if (std::abs(unit.per_second / column.step / *rate_hz - 1) < 0.02) return unit.per_second;
  return std::nullopt;
}

}  // namespace

std::optional<double> usual_units_per_second(double step) {
  for (const ClockUnit& unit : clock_units)
    if (unit.per_second / step >= 15 && unit.per_second / step <= 8000) return unit.per_second;
  return std::nullopt;
}

std::optional<SampleClock> find_sample_clock(const ColumnProfiles& columns, std::optional<double> rate_hz) {
  Indices rising;
  for (std::size_t c = 0; c < columns.size(); ++c)
    if (columns[c].step > 0 && !columns[c].is_clock_time && columns[c].heading.unit != "samples")
      rising.push_back(c);
  // A device's own clock is steadier than the time of day, which a phone adds.
  for (const std::size_t c : rising)
    if (const auto per_second = stated_units_per_second(columns, c)) return SampleClock{c, *per_second};
  for (std::size_t c = 0; c < columns.size(); ++c)
    if (columns[c].is_clock_time && columns[c].nature != Nature::levels) return SampleClock{c, 1};
  for (const std::size_t c : rising) {
    const Role role = role_of(columns[c].heading);
    const bool may_be_clock =
        (role == Role::unknown && columns[c].is_even) || is_named_for_time(columns[c].heading);
    if (const auto per_second = guessed_units_per_second(columns[c], rate_hz); per_second && may_be_clock)
      return SampleClock{c, *per_second, /*is_guess=*/true};
  }
  return std::nullopt;
}

bool has_several_paces(const ColumnProfiles& columns) {
  Numbers steps;
  for (const ColumnProfile& column : columns)
    if (column.is_even && column.nature == Nature::rising && is_named_for_time(column.heading))
      steps.push_back(column.step);
  // Steps that lie further apart are those of one clock in two units.
  return std::any_of(steps.begin(), steps.end(), [&](double step) {
    return std::abs(step / steps[0] - 1) > 0.02 && std::abs(std::log10(step / steps[0])) < 1;
  });
}

std::string guessed_clock_note(std::string_view column_name, const SampleClock& clock, double rate_hz) {
  const auto unit = std::find_if(clock_units.begin(), clock_units.end(),
                                 [&](const ClockUnit& one) { return one.per_second == clock.per_second; });
  return fmt::format(
      "it states no sampling rate, so {} was taken for a clock in {}, which gives {:.5g} Hz; confirm that in "
      "signal.rate_hz",
      quote(column_name), unit->name, rate_hz);
}

}  // namespace kardia
