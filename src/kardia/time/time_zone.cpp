#include "kardia/time/time_zone.hpp"

#include <absl/time/time.h>
#include <cmath>

#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

absl::Time absolute_time(double unix_s) {
  constexpr double farthest_s = 1e12;
  return absl::FromUnixSeconds(
      static_cast<std::int64_t>(std::floor(std::clamp(unix_s, -farthest_s, farthest_s))));
}

double unix_seconds(absl::Time time) { return static_cast<double>(absl::ToUnixSeconds(time)); }

}  // namespace

struct TimeZone::Rules {
  absl::TimeZone zone;
};

std::optional<TimeZone> TimeZone::named(const std::string& name) {
  // "CET" as a zone has its summer time, unlike the same letters after a clock time.
  const bool is_offset =
      name.find_first_of("+-") != std::string::npos || is_one_of(lower(name), {"z", "utc", "gmt"});
  if (const auto offset_s = is_offset ? parse_utc_offset(name) : std::nullopt) return fixed(*offset_s);
  // The library would also take a path, or the zone of whichever machine runs the study.
  if (name.starts_with('/') || name.find_first_of(".:") != std::string::npos || name == "localtime")
    return std::nullopt;
  Rules rules;
  if (!absl::LoadTimeZone(name, &rules.zone)) return std::nullopt;
  TimeZone zone;
  zone.rules_ = std::make_shared<const Rules>(rules);
  return zone;
}

TimeZone TimeZone::fixed(double offset_s) {
  TimeZone zone;
  zone.rules_ = std::make_shared<const Rules>(Rules{absl::FixedTimeZone(static_cast<int>(offset_s))});
  return zone;
}

double TimeZone::offset_s(double unix_s) const { return rules_->zone.At(absolute_time(unix_s)).offset; }

std::pair<double, double> TimeZone::unix_times(double local_s) const {
  const auto found = rules_->zone.At(absl::UTCTimeZone().At(absolute_time(local_s)).cs);
  const double fraction = local_s - std::floor(local_s);
  const bool is_repeated = found.kind == absl::TimeZone::TimeInfo::REPEATED;
  return {unix_seconds(found.pre) + fraction, unix_seconds(is_repeated ? found.post : found.pre) + fraction};
}

std::vector<ClockChange> TimeZone::changes(double from_unix_s, double length_s) const {
  std::vector<ClockChange> found;
  absl::TimeZone::CivilTransition next;
  for (absl::Time time = absolute_time(from_unix_s); rules_->zone.NextTransition(time, &next);) {
    time = rules_->zone.At(next.to).trans;
    if (unix_seconds(time) > from_unix_s + length_s) break;
    found.push_back(
        {.at_s = unix_seconds(time) - from_unix_s, .by_s = static_cast<double>(next.to - next.from)});
  }
  return found;
}

}  // namespace kardia
