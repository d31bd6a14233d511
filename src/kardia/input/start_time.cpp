#include "kardia/input/start_time.hpp"

#include <fmt/core.h>
#include <cmath>

#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// The setting may be a beat or so off, as people read it from the first row.
constexpr double agreement_s = 2;

// For a file with a start of its own, the setting can only supply the zone or the date.
std::optional<TimeZone> complete_own_start(const StartTime& given, Recording& recording) {
  StartTime& start = recording.clock.start;
  const bool is_in_utc = !start.clock_s || start.is_utc;
  const double own_clock_s = start.clock_s.value_or(std::fmod(start.unix_s.value_or(0), day_s));
  const double ahead_s = std::remainder(*given.clock_s - own_clock_s, day_s);
  const double offset_s = is_in_utc ? given.offset_s.value_or(std::round(ahead_s / 900) * 900) : 0;
  if (std::abs(std::remainder(ahead_s - offset_s, day_s)) > agreement_s) {
    recording.notes.emplace_back("beats.start_time was not used, since the file states its own start");
    return given.offset_s ? std::optional(TimeZone::fixed(*given.offset_s)) : std::nullopt;
  }
  const bool may_be_its_day = start.possible_days.empty() ||
                              std::find(start.possible_days.begin(), start.possible_days.end(), given.day) !=
                                  start.possible_days.end();
  if (!is_in_utc && !start.day && given.day && may_be_its_day) {
    start.day = given.day;
    start.possible_days.clear();
  }
  if (is_in_utc) return TimeZone::fixed(offset_s);
  return given.offset_s ? std::optional(TimeZone::fixed(*given.offset_s)) : std::nullopt;
}

void apply_zone(const TimeZone& zone, Recording& recording) {
  StartTime& start = recording.clock.start;
  if (!start.unix_s && start.day) start.unix_s = zone.unix_times(*start.day * day_s + *start.clock_s).first;
  if (!start.unix_s) {
    // Any of its possible dates serves, unless the clocks changed on that one.
    for (const double day : start.possible_days) {
      const auto changes =
          zone.changes(zone.unix_times(day * day_s + *start.clock_s).first, recording.beats.beat_s.back());
      if (!changes.empty())
        recording.notes.push_back(fmt::format(
            "the clocks changed during it if its date is {}; write its dates year first", format_date(day)));
    }
    return;
  }
  const double offset_s = zone.offset_s(*start.unix_s);
  if (!start.clock_s || (start.offset_s && start.offset_s != offset_s)) {
    start.day = std::floor((*start.unix_s + offset_s) / day_s);
    start.clock_s = std::round((*start.unix_s + offset_s - *start.day * day_s) * 1e6) / 1e6;
    start.offset_s.reset();
  }
  start.is_utc = false;
  Clock& clock = recording.clock;
  double length_s = recording.beats.beat_s.back();
  for (const ClockChange& pause : clock.changes) length_s += pause.by_s;
  for (const ClockChange& change : zone.changes(*start.unix_s, length_s)) {
    const double at_s = clock.second_after(change.at_s);
    clock.changes.insert(std::find_if(clock.changes.begin(), clock.changes.end(),
                                      [&](const ClockChange& other) { return other.at_s > at_s; }),
                         {at_s, change.by_s});
  }
}

}  // namespace

void settle_start_time(Recording& recording, const BeatSettings& settings) {
  std::optional<TimeZone> zone = settings.zone;
  if (const auto given = parse_timestamp(settings.start_time.value_or(""))) {
    if (!recording.clock.start.is_known()) {
      recording.clock.start = *given;
      recording.clock.is_start_given = true;
      if (!zone && given->offset_s) zone = TimeZone::fixed(*given->offset_s);
    } else if (const auto implied = complete_own_start(*given, recording); !zone) {
      zone = implied;
    }
  }
  if (zone) apply_zone(*zone, recording);
}

}  // namespace kardia
