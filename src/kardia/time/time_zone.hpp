// The rules of a time zone.
#pragma once
#include <memory>

#include "kardia/model/recording.hpp"

namespace kardia {

// Local times are seconds since 1970 on the zone's own clock.
class TimeZone {
 public:
  // A name such as "Europe/Madrid", or an offset such as "+01:00". None if it is unknown.
  static std::optional<TimeZone> named(const std::string& name);
  static TimeZone fixed(double offset_s);

  double offset_s(double unix_s) const;
  // The earlier and the later. They differ only in an hour that the clocks repeat.
  std::pair<double, double> unix_times(double local_s) const;
  // Counted from `from_unix_s`.
  std::vector<ClockChange> changes(double from_unix_s, double length_s) const;

 private:
  struct Rules;
  std::shared_ptr<const Rules> rules_;
};

}  // namespace kardia
