#include "kardia/input/events/clock_link.hpp"

#include <cmath>

#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// Headers give their starts to the second.
constexpr double same_start_s = 2;

// What programs write when they do not know the start: midnight on the first day of 1970, 1985 or 2000.
bool is_placeholder(const StartTime& start) {
  return start.clock_s == 0 && (!start.day || start.day == 0 || start.day == 5479 || start.day == 10957);
}

std::optional<double> as_unix_s(const StartTime& time, const std::optional<TimeZone>& zone) {
  if (time.unix_s || !time.day || !time.clock_s || !zone) return time.unix_s;
  return zone->unix_times(*time.day * day_s + *time.clock_s).first;
}

// None if one is in UTC and the other in an unknown zone.
std::optional<double> seconds_between(const StartTime& from, const StartTime& to,
                                      const std::optional<TimeZone>& zone) {
  if (const auto a = as_unix_s(from, zone), b = as_unix_s(to, zone); a && b) return *b - *a;
  if (!from.clock_s || !to.clock_s || from.is_utc != to.is_utc) return std::nullopt;
  const double apart_s = *to.clock_s - *from.clock_s;
  return from.day && to.day ? apart_s + (*to.day - *from.day) * day_s : std::remainder(apart_s, day_s);
}

std::string_view why_no_link(const StartTime& events, const StartTime& recording) {
  if (!recording.is_known())
    return "the recording does not state its start; if they did not, set beats.start_time";
  if (!events.is_known() || is_placeholder(events) || is_placeholder(recording))
    return "only one of them states its true start; if they did not, set events.offset_s";
  return "one start is in UTC and the other is not; set time_zone";
}

bool has_long_pause(std::span<const Segment> segments) {
  if (segments.empty()) return false;
  const Segment& last = segments.back();
  return last.start_s - segments[0].start_s - static_cast<double>(last.first_sample) / last.rate_hz > 0.5;
}

// A rate that was fitted to time stamps is never quite the one that the user knows. The table of `detect`
// states none, but it says where its seconds part from its samples.
bool is_own_rate(double rate_hz, const Recording& recording) {
  if (recording.rate_hz) return std::abs(*recording.rate_hz / rate_hz - 1) < 0.005;
  return recording.clock.origin_s != 0 || recording.clock.uncounted_from_s;
}

}  // namespace

std::string after_or_before(double seconds) {
  return fmt::format("{:.{}f} s {}", std::abs(seconds), std::abs(seconds) < 1 ? 3 : 1,
                     seconds < 0 ? "before" : "after");
}

ClockLink::ClockLink(const EventFile& file, std::span<const double> onsets_s,
                     std::optional<double> samples_hz, const EventSettings& settings,
                     const Recording& recording)
    : clock_(recording.clock), rate_hz_(recording.rate_hz.value_or(0)) {
  if (file.counting == Counting::own) {
    how = "the events are the recording's own, and share its clock";
  } else if (samples_hz && is_own_rate(*samples_hz, recording)) {
    way_ = Way::stored;
    rate_hz_ = *samples_hz;
    how = "the events' onsets count the recording's stored samples";
  } else if (file.counting == Counting::elapsed) {
    link_by_starts(file.start, onsets_s, settings, recording);
  } else {
    shift_s_ = -clock_.origin_s;
    how = shift_s_ == 0 ? "the events' onsets were taken to count from the recording's second 0"
                        : fmt::format(
                              "the events' clock starts {} the recording's first sample, by the times that "
                              "the recording states",
                              after_or_before(shift_s_));
    if (clock_.can_pause) link_across_pauses(file.counting == Counting::stored, onsets_s, settings);
  }
}

void ClockLink::link_by_starts(const StartTime& start, std::span<const double> onsets_s,
                               const EventSettings& settings, const Recording& recording) {
  how = "the events' file and the recording were taken to start together";
  if (onsets_s.empty()) return;
  const auto later_s = seconds_between(clock_.start, start, settings.zone);
  if (later_s && std::abs(*later_s - settings.offset_s) > same_start_s && settings.offset_s != 0)
    notes.push_back(
        fmt::format("by their own starts, the events' file begins {} the recording; events.offset_s was used "
                    "in place of that",
                    after_or_before(*later_s)));
  if (settings.offset_s != 0) return;
  if (!later_s || (*later_s != 0 && is_placeholder(start) != is_placeholder(clock_.start))) {
    if (start.is_known() || clock_.start.is_known())
      notes.push_back(fmt::format("{}, since {}", how, why_no_link(start, clock_.start)));
    return;
  }
  const auto lands_inside = [&](double onset_s) {
    return onset_s + *later_s >= 0 && onset_s + *later_s < recording.beats.beat_s.back();
  };
  // One beats.start_time may serve a whole study, and so says less than a file's own start.
  if (clock_.is_start_given && std::none_of(onsets_s.begin(), onsets_s.end(), lands_inside)) {
    notes.push_back(
        fmt::format("{}, since beats.start_time would have the events' file begin {} the recording, and "
                    "leave no event in it; "
                    "check that setting",
                    how, after_or_before(*later_s)));
    return;
  }
  const auto meets_recording = [&](double by_s) {
    return std::any_of(onsets_s.begin(), onsets_s.end(),
                       [&](double onset_s) {
                         return clock_.second_after(onset_s + by_s) < recording.beats.beat_s.back();
                       }) &&
           *std::max_element(onsets_s.begin(), onsets_s.end()) + by_s > -3600;
  };
  way_ = Way::elapsed;
  has_common_clock = true;
  shift_s_ = *later_s;
  std::string_view evidence = "own starts";
  // A date is often replaced in one file alone, to hide who it was.
  if (const double same_day_s = std::remainder(shift_s_, day_s);
      !meets_recording(shift_s_) && std::abs(same_day_s) < 3600) {
    shift_s_ = same_day_s;
    evidence = "times of day";
    if (shift_s_ != *later_s)
      notes.emplace_back(
          "the events' file and the recording state different dates, so only their times of day were used; "
          "check that they belong together");
  }
  if (shift_s_ != 0 && !meets_recording(shift_s_))
    fail(
        "by their own starts it begins {} the recording, so the two have no time in common; check that they "
        "belong together, or set events.offset_s to the second of the recording at which it begins",
        after_or_before(shift_s_));
  how = fmt::format("the events' clock starts {} the recording's, by the two files' {}",
                    shift_s_ == 0 ? "with" : after_or_before(shift_s_), evidence);
}

// After a pause, a number of seconds may count the time or the stored samples. The recording's own markers
// tell, if the events repeat them.
void ClockLink::link_across_pauses(bool says_stored, std::span<const double> onsets_s,
                                   const EventSettings& settings) {
  const bool seconds_go_on = clock_.uncounted_from_s || has_long_pause(clock_.segments);
  const auto is_marked = [&](double second) {
    const auto next =
        std::lower_bound(clock_.marks_s.begin(), clock_.marks_s.end(), second + settings.offset_s - 0.1);
    return next != clock_.marks_s.end() && *next < second + settings.offset_s + 0.1;
  };
  const Way other = seconds_go_on ? Way::stored : Way::elapsed;
  const double unknown_from_s =
      std::min(clock_.untimed_from_s.value_or(HUGE_VAL), clock_.uncounted_from_s.value_or(HUGE_VAL));
  std::size_t in_doubt = 0;
  std::size_t marked_as_is = 0;
  std::size_t marked_otherwise = 0;
  for (const double onset_s : onsets_s) {
    const double as_is_s = carry(onset_s, Way::shifted);
    if (as_is_s < unknown_from_s && std::abs(carry(onset_s, other) - as_is_s) < 0.5) continue;
    ++in_doubt;
    marked_as_is += is_marked(as_is_s) ? 1 : 0;
    marked_otherwise += as_is_s < unknown_from_s && is_marked(carry(onset_s, other)) ? 1 : 0;
  }
  if (in_doubt == 0) return;
  const bool markers_tell =
      marked_as_is != marked_otherwise && 2 * std::max(marked_as_is, marked_otherwise) >= in_doubt;
  if (markers_tell ? marked_otherwise > marked_as_is : says_stored && seconds_go_on) way_ = other;
  const bool is_stored = (way_ == other) == seconds_go_on;
  how = fmt::format("the events' onsets {} the recording's pauses, {}",
                    is_stored ? "leave out" : "run on through",
                    markers_tell ? "as its own markers show"
                                 : (says_stored ? "as in BIDS" : "as the recording's own seconds do"));
  if (!markers_tell && !says_stored)
    notes.push_back(fmt::format(
        "the recording has pauses, and its events' onsets were taken to {}; if they {}, {} of them are "
        "misplaced, so give them {}",
        is_stored ? "leave those out" : "run on through those",
        is_stored ? "run on through them" : "count only what was stored", in_doubt,
        is_stored ? "as clock times, or as triggers" : R"(in samples, with events.unit "samples")"));
}

double ClockLink::carry(double time_s, Way way) const {
  if (way == Way::elapsed) return clock_.second_after(time_s + shift_s_);
  if (way == Way::shifted || clock_.segments.empty()) return time_s + shift_s_;
  // An onset on the first sample after a pause must not round to the last before it.
  return time_of_sample(clock_.segments, std::round((time_s + shift_s_) * rate_hz_ * 1e3) / 1e3);
}

double ClockLink::carry(double time_s) const {
  const double second = carry(time_s, way_);
  if (way_ == Way::stored && second > clock_.uncounted_from_s.value_or(HUGE_VAL))
    fail(
        "its onsets count stored samples, and the table of beats does not say how many fell into the pause "
        "at {:.1f} s; give the raw recording in place of that table",
        *clock_.uncounted_from_s);
  return way_ == Way::elapsed ? checked(second) : second;
}

double ClockLink::carry_elapsed(double elapsed_s) const { return checked(clock_.second_after(elapsed_s)); }

double ClockLink::checked(double second) const {
  if (second > clock_.untimed_from_s.value_or(HUGE_VAL))
    fail(
        "its events go by the clock, and the recording was paused at {:.1f} s for a time that it does not "
        "state; use its own markers or triggers, or give the onsets in its samples",
        *clock_.untimed_from_s);
  return second;
}

}  // namespace kardia
