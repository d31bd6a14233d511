#include "kardia/input/events/alignment.hpp"

#include <cmath>

#include "kardia/core/file.hpp"
#include "kardia/decode/timestamp.hpp"

namespace kardia {
namespace {

class Aligner {
 public:
  Aligner(const EventFile& file, const EventSettings& settings, const Recording& recording)
      : settings_(settings), recording_(recording), unit_(file.unit) {
    // "s" is the default, so a unit that the file states comes before it.
    if (settings.unit == EventUnit::ms && file.format != "wfdb") unit_ = "ms";
    if (settings.unit == EventUnit::samples && file.format != "wfdb") unit_ = "samples";
    duration_unit_ = file.duration_unit.empty() ? unit_ : file.duration_unit;
  }

  double seconds(const Moment& moment) {
    if (const auto* time = std::get_if<StartTime>(&moment)) return from_time(*time);
    const double number = std::get<double>(moment);
    if (settings_.unit == EventUnit::clock)
      fail(R"(events.unit is "clock", and {} is no clock time; write it as 14:05:09)", format_number(number));
    const auto divisor = unit_ == "samples" ? std::nullopt : unix_divisor(number);
    if (divisor || settings_.unit == EventUnit::unix_time)
      return from_time({.unix_s = number / divisor.value_or(1)});
    return number / per_second(unit_);
  }

  double duration_s(double duration) const { return duration / per_second(duration_unit_); }

 private:
  double per_second(const std::string& unit) const {
    const auto rate_hz = settings_.rate_hz ? settings_.rate_hz : recording_.rate_hz;
    if (unit == "samples" && !rate_hz) fail("its onsets count samples; set events.rate_hz");
    if (unit == "samples") return *rate_hz;
    if (unit == "min") return 1.0 / 60;
    if (unit == "us") return 1e6;
    return unit == "ms" ? 1000 : 1;
  }

  double from_time(const StartTime& time) {
    const StartTime& start = recording_.start;
    if (time.unix_s && start.unix_s) return std::round((*time.unix_s - *start.unix_s) * 1e6) / 1e6;
    if (!time.clock_s)
      fail(
          R"(its onsets are Unix times, and the recording's start is not; set beats.start_time with its date and zone, as in "2024-03-01 14:05:09+01:00")");
    if (!start.clock_s)
      fail("its onsets are clock times, and the recording's clock time is unknown; set beats.start_time");
    const double since_s = *time.clock_s - *start.clock_s;
    if (time.day && start.day) return since_s + (*time.day - *start.day) * day_s;
    // A clock time falls on the day that brings it nearest to the recording. Over several days, the
    // events are taken to be in order.
    const auto& beat_s = recording_.beats.beat_s;
    const double spare_s = day_s - recording_.beats.duration_s();
    const double earliest_s =
        spare_s > 0 ? beat_s.front() - spare_s / 2 : previous_s_.value_or(beat_s.front() - 60);
    previous_s_ = since_s + std::ceil((earliest_s - since_s) / day_s - 1e-12) * day_s;
    return *previous_s_;
  }

  const EventSettings& settings_;
  const Recording& recording_;
  std::string unit_, duration_unit_;
  std::optional<double> previous_s_;
};

void check_reach(const std::vector<Event>& events, Recording& recording) {
  const double first_s = std::min(0.0, recording.beats.beat_s.front());
  const double last_s = recording.beats.beat_s.back();
  std::size_t outside = 0;
  std::size_t far_outside = 0;
  for (const Event& event : events) {
    if (!(std::abs(event.onset_s) + event.duration_s.value_or(0) <= limits::recording_s))
      fail("event {} reaches past the limit of {:g} s; check events.unit", quote(event.code),
           limits::recording_s);
    outside += event.onset_s < first_s - 5 || event.onset_s > last_s + 5 ? 1 : 0;
    far_outside += event.onset_s > 20 * last_s + 600 ? 1 : 0;
  }
  if (far_outside > 0 && 2 * far_outside >= events.size())
    fail("its onsets run to {} s and the recording ends at {} s; set events.unit",
         format_number(events.back().onset_s), format_number(last_s));
  if (outside > 0)
    recording.notes.push_back(
        fmt::format("{} of {} events lie outside the recording; check events.unit and events.offset_s",
                    outside, events.size()));
}

}  // namespace

std::vector<Event> align_events(const EventFile& file, const EventSettings& settings, Recording& recording) {
  Aligner aligner(file, settings, recording);
  std::vector<Event> events;
  for (const RawEvent& raw : file.events) {
    Event& event = events.emplace_back(Event{.onset_s = aligner.seconds(raw.onset), .code = raw.code});
    if (raw.duration) event.duration_s = aligner.duration_s(*raw.duration);
    if (raw.end) {
      Aligner from_here = aligner;
      event.duration_s = from_here.seconds(*raw.end) - event.onset_s;
      if (*event.duration_s < 0 && std::holds_alternative<StartTime>(*raw.end) &&
          !std::get<StartTime>(*raw.end).day)
        *event.duration_s += day_s;
      if (*event.duration_s < 0)
        fail("event {} at {} s ends before it starts; correct its end", quote(event.code),
             format_number(event.onset_s));
    }
    event.onset_s += settings.offset_s;
  }
  std::stable_sort(events.begin(), events.end(),
                   [](const Event& a, const Event& b) { return a.onset_s < b.onset_s; });
  recording.notes.insert(recording.notes.end(), file.notes.begin(), file.notes.end());
  check_reach(events, recording);
  return events;
}

}  // namespace kardia
