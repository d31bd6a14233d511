// What the seconds of a recording, or of a file of events, count.
#pragma once
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace kardia {

inline constexpr double day_s = 86400;

// When second 0 was. A clock time and a Unix time do not give each other without a time zone.
struct StartTime {
  std::optional<double> clock_s;  // since local midnight
  std::optional<double> day;      // the local date, in days since 1970
  std::optional<double> unix_s;
  std::vector<double> possible_days;  // in place of `day`, for a date such as 02/03/2024
  std::optional<double> offset_s;     // of the clock from UTC, where the file states it
  // The file's clock is UTC, and nothing says what the clocks in the room showed.
  bool is_utc = false;

  bool is_known() const { return clock_s || unix_s; }
};

// At this second of a recording, the clocks in the room jumped. They were put forward or back, or time went
// by in a pause that the recording's seconds leave out.
struct ClockChange {
  double at_s, by_s;
  bool is_pause = false;
};

// A run of samples without a pause.
struct Segment {
  std::size_t first_sample = 0;
  double start_s = 0;
  double rate_hz = 0;
  bool is_seamless = false;  // so few samples were skipped before it that no beat can be lost
};

// Also of a position between two samples. There is at least one segment.
double time_of_sample(std::span<const Segment> segments, double sample);

struct Clock {
  StartTime start;
  bool is_start_given = false;       // by the protocol, for a file that states none
  double origin_s = 0;               // what a log that shares its time axis reads at second 0
  std::vector<ClockChange> changes;  // in the order of time
  // Its stored samples, if it has any. Its seconds go on between two segments.
  std::vector<Segment> segments;
  // From this second on, a pause of unknown length cuts it off from the clocks in the room.
  std::optional<double> untimed_from_s;
  // From this second on, it is not known how many samples were stored.
  std::optional<double> uncounted_from_s;
  // Its recorder stops on request. Other programs then count either the time or only what was stored.
  bool can_pause = false;
  std::vector<double> marks_s;  // its own markers, against which other events can be checked
  std::string lateness;         // a warning for whoever places events, if its beats lie late

  // The second at which this much time had passed since second 0.
  double second_after(double elapsed_s) const;
  // The second at which the local clock had advanced this far. Of a repeated hour, the first.
  double second_at_clock(double advance_s) const;
};

}  // namespace kardia
