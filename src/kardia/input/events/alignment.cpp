#include "kardia/input/events/alignment.hpp"

#include <cmath>
#include <set>

#include "kardia/input/events/clock_link.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limit_text.hpp"
#include "kardia/text/limits.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

// One way to read the dates: their order in the events, and the day on which the recording starts.
struct Calendar {
  DateOrder order = DateOrder::year_first;
  std::optional<double> start_day;
};

// The units of a file's numbers.
class Units {
 public:
  Units(const EventFile& file, const EventSettings& settings, const Recording& recording)
      : setting_(settings.unit),
        unit_(file.unit),
        rate_hz_(settings.rate_hz ? settings.rate_hz : (file.rate_hz ? file.rate_hz : recording.rate_hz)) {
    // "s" is the default, so a unit that the file states comes before it.
    if (settings.unit == EventUnit::ms && !file.is_unit_certain) unit_ = "ms";
    if (settings.unit == EventUnit::samples && !file.is_unit_certain) unit_ = "samples";
    duration_unit_ = file.duration_unit.empty() ? unit_ : file.duration_unit;
  }

  std::optional<double> samples_hz() const { return unit_ == "samples" ? rate_hz_ : std::nullopt; }
  double duration_s(double number) const { return number / per_second(duration_unit_); }
  // None unless it is a Unix time.
  std::optional<double> unix_s(double number) const {
    const auto divisor = unit_ == "samples" || unit_ == "0.1 ms" ? std::nullopt : unix_divisor(number);
    return divisor || setting_ == EventUnit::unix_time ? std::optional(number / divisor.value_or(1))
                                                       : std::nullopt;
  }
  double seconds(double number) const { return number / per_second(unit_); }
  void refuse_if_clock_expected(double number) const {
    if (setting_ == EventUnit::clock && unit_ != "s")
      fail(R"(events.unit is "clock", and {} is no clock time; write it as 14:05:09)", format_number(number));
  }

 private:
  double per_second(const std::string& unit) const {
    if (unit == "samples" && !rate_hz_) fail("its onsets count samples; set events.rate_hz");
    return unit == "samples" ? *rate_hz_ : units_per_second(unit);
  }

  EventUnit setting_;
  std::string unit_, duration_unit_;
  std::optional<double> rate_hz_;
};

// What holds for a pair of files, however their dates are read.
struct Pairing {
  const EventFile& file;
  const EventSettings& settings;
  const Recording& recording;
  const Units& units;
  const ClockLink& link;
};

class Aligner {
 public:
  Aligner(const Pairing& pairing, const Calendar& calendar)
      : settings_(pairing.settings),
        recording_(pairing.recording),
        units_(pairing.units),
        link_(pairing.link),
        calendar_(calendar) {}

  Event align(const RawEvent& raw) {
    Event event{.onset_s = seconds(raw.onset), .code = composed(raw.code), .kept = raw.kept};
    if (raw.kept.size() != settings_.keep.size())
      fail("events.keep names columns, and these events are not from a table that has any; take it out");
    if (raw.duration) event.duration_s = units_.duration_s(*raw.duration);
    if (raw.end) {
      Aligner from_here = *this;
      event.duration_s = from_here.seconds(*raw.end) - event.onset_s;
      const auto* clock = std::get_if<WrittenTime>(&*raw.end);
      if (*event.duration_s < 0 && clock != nullptr && clock->date.empty()) *event.duration_s += day_s;
    }
    if (event.duration_s.value_or(0) < 0 && raw.line > 0)
      fail("line {}: the event {} ends before it starts; correct its end", raw.line, quote(event.code));
    event.onset_s += settings_.offset_s;
    return event;
  }

  const Strings& notes() const { return notes_; }

 private:
  double seconds(const Moment& moment) {
    if (const auto* time = std::get_if<WrittenTime>(&moment)) return from_written(*time);
    const double number = std::get<double>(moment);
    units_.refuse_if_clock_expected(number);
    const auto unix_s = units_.unix_s(number);
    return unix_s ? from_unix(*unix_s) : link_.carry(units_.seconds(number));
  }

  std::optional<double> start_unix_s() const {
    const StartTime& start = recording_.clock.start;
    if (start.unix_s || !start.clock_s || !calendar_.start_day) return start.unix_s;
    const double local_s = *calendar_.start_day * day_s + *start.clock_s;
    if (start.offset_s) return local_s - *start.offset_s;
    return settings_.zone ? std::optional(settings_.zone->unix_times(local_s).first) : std::nullopt;
  }

  double from_unix(double unix_s) {
    if (const auto start_s = start_unix_s())
      return link_.carry_elapsed(std::round((unix_s - *start_s) * 1e6) / 1e6);
    if (!recording_.clock.start.clock_s)
      fail(
          R"(its onsets are Unix times, and the recording's start is unknown; set beats.start_time with its date and zone, as in "2024-03-01 14:05:09+01:00")");
    if (!settings_.zone)
      fail(
          R"(its onsets are in UTC, and the recording has a clock of unknown zone; set time_zone, as in "Europe/Madrid")");
    return from_clock(std::fmod(unix_s + settings_.zone->offset_s(unix_s), day_s));
  }

  double from_written(const WrittenTime& time) {
    const StartTime& start = recording_.clock.start;
    const auto day = time.date.day(calendar_.order);
    if (time.offset_s && day && (start_unix_s() || settings_.zone || time.offset_s == 0))
      return from_unix(*day * day_s + time.clock_s - *time.offset_s);
    if (time.offset_s && start.unix_s)
      return link_.carry_elapsed(from_clock(time.clock_s - *time.offset_s, std::fmod(*start.unix_s, day_s)));
    if (!start.clock_s && !start.unix_s)
      fail(
          R"(its onsets are clock times, and the recording's clock time is unknown; set beats.start_time, to "00:00:00" if they count from its start)");
    if (!start.clock_s || (start.is_utc && time.offset_s != 0))
      fail(
          R"(its onsets are clock times of unknown zone, and the recording's are in UTC; set time_zone, as in "Europe/Madrid")");
    if (time.offset_s == 0 && !start.is_utc)
      fail(
          "its onsets are in UTC without a date, and the recording has a local clock; add the dates, and set "
          "time_zone");
    if (!settings_.zone && time.offset_s.has_value() != start.offset_s.has_value())
      add_unique(notes_,
                 "only one of the recording and its events states a zone, and both were taken to be on one "
                 "clock; set time_zone to confirm it");
    if (!day || !calendar_.start_day) return from_clock(time.clock_s);
    return on_clock(time.clock_s - *start.clock_s + (*day - *calendar_.start_day) * day_s);
  }

  double from_clock(double clock_s) { return on_clock(from_clock(clock_s, *recording_.clock.start.clock_s)); }

  // A clock time falls on the day that brings it nearest to the recording. Over several days, the
  // events are taken to be in order.
  double from_clock(double clock_s, double start_clock_s) {
    const double since_s = clock_s - start_clock_s;
    const auto& beat_s = recording_.beats.beat_s;
    const double spare_s = day_s - recording_.beats.duration_s();
    const double earliest_s =
        spare_s > 0 ? beat_s.front() - spare_s / 2 : previous_s_.value_or(beat_s.front() - 60);
    previous_s_ = since_s + std::ceil((earliest_s - since_s) / day_s - 1e-12) * day_s;
    if (spare_s < -3600)
      add_unique(notes_,
                 "its events have no dates and the recording is longer than a day, so each was put at the "
                 "first such time after the one before");
    return *previous_s_;
  }

  double on_clock(double advance_s) {
    const double second = recording_.clock.second_at_clock(advance_s);
    for (const ClockChange& change : recording_.clock.changes) {
      if (second < change.at_s && second >= change.at_s + change.by_s)
        add_unique(notes_,
                   "an event lies in the hour that the clocks repeated, and was put in the first; write it "
                   "with its offset, such as +01:00, if it was in the second");
    }
    return link_.checked(second);
  }

  const EventSettings& settings_;
  const Recording& recording_;
  const Units& units_;
  const ClockLink& link_;
  Calendar calendar_;
  std::optional<double> previous_s_;
  Strings notes_;
};

std::vector<Calendar> possible_calendars(const EventFile& file, const Recording& recording) {
  std::vector<Calendar> calendars;
  for (const DateOrder order :
       file.date_orders.empty() ? std::vector{DateOrder::year_first} : file.date_orders) {
    std::set<double> days(recording.clock.start.possible_days.begin(),
                          recording.clock.start.possible_days.end());
    if (recording.clock.start.day) days.insert(*recording.clock.start.day);
    // A recording without a date may start on the day of any event, or some days before.
    const bool is_undated = days.empty();
    const double most_days_before = std::min(std::ceil(recording.beats.beat_s.back() / day_s), 60.0);
    for (std::size_t i = 0; i < file.events.size() && is_undated && days.size() < 400; ++i) {
      const auto* time = std::get_if<WrittenTime>(&file.events[i].onset);
      for (int before = 0; time != nullptr && time->date.day(order) && before <= most_days_before; ++before)
        days.insert(*time->date.day(order) - before);
    }
    for (const double day : days) calendars.push_back({order, day});
    if (days.empty()) calendars.push_back({.order = order});
  }
  return calendars;
}

struct Alignment {
  std::vector<Event> events;
  Strings notes;
  std::size_t inside = 0;
};

bool same_onsets(const Alignment& a, const Alignment& b) {
  return std::equal(a.events.begin(), a.events.end(), b.events.begin(),
                    [](const Event& x, const Event& y) { return x.onset_s == y.onset_s; });
}

Alignment align_under(const Calendar& calendar, const Pairing& pairing) {
  Aligner aligner(pairing, calendar);
  Alignment alignment;
  for (const RawEvent& raw : pairing.file.events) {
    const double onset_s = alignment.events.emplace_back(aligner.align(raw)).onset_s;
    alignment.inside += onset_s > -3600 && onset_s < pairing.recording.beats.beat_s.back() + 3600 ? 1 : 0;
  }
  alignment.notes = aligner.notes();
  return alignment;
}

// The recording settles the dates, if one reading alone puts all the events in it, or one alone puts any.
Alignment settle_dates(const Pairing& pairing) {
  const EventFile& file = pairing.file;
  const Recording& recording = pairing.recording;
  std::vector<Alignment> readings;
  for (const Calendar& calendar : possible_calendars(file, recording)) {
    Alignment reading = align_under(calendar, pairing);
    if (std::none_of(readings.begin(), readings.end(),
                     [&](const Alignment& other) { return same_onsets(other, reading); }))
      readings.push_back(std::move(reading));
  }
  for (const std::size_t least : {file.events.size(), std::size_t{1}, std::size_t{0}}) {
    const auto fits = [&](const Alignment& reading) { return reading.inside >= least; };
    if (std::count_if(readings.begin(), readings.end(), fits) == 1)
      return std::move(*std::find_if(readings.begin(), readings.end(), fits));
  }
  const bool is_undated = !recording.clock.start.day && recording.clock.start.possible_days.empty();
  if (std::none_of(readings.begin(), readings.end(),
                   [](const Alignment& reading) { return reading.inside > 0; })) {
    if (is_undated) return align_under(Calendar{}, pairing);
    fail(
        "its dates lie outside the recording whether the day or the month comes first; check them, and write "
        "them as 2024-03-01");
  }
  if (is_undated)
    fail(
        "its events fit the recording on more than one date, and the recording states none; set "
        "beats.start_time with its date, or pick the rows with events.where");
  fail("its dates fit the recording whether the day or the month comes first; write them as 2024-03-01");
}

void check_reach(const std::vector<Event>& events, const Recording& recording) {
  const double last_s = recording.beats.beat_s.back();
  std::size_t far_outside = 0;
  for (const Event& event : events) {
    if (!(std::abs(event.onset_s) + event.duration_s.value_or(0) <= limits::recording_s))
      fail("event {} reaches past the limit of {} s; check events.unit", quote(event.code),
           format_limit(limits::recording_s));
    if (event.duration_s.value_or(0) < 0)
      fail("event {} at {} s ends before it starts; correct its end", quote(event.code),
           format_number(event.onset_s));
    far_outside += event.onset_s > 20 * last_s + 600 ? 1 : 0;
  }
  if (far_outside > 0 && 2 * far_outside >= events.size())
    fail("its onsets run to {} s and the recording ends at {} s; set events.unit, or check their dates",
         format_number(events.back().onset_s), format_number(last_s));
}

// In seconds. Clock times and Unix times need no link.
std::vector<double> counted_onsets(const EventFile& file, const Units& units) {
  std::vector<double> onsets_s;
  for (const RawEvent& event : file.events)
    if (const auto* number = std::get_if<double>(&event.onset); number != nullptr && !units.unix_s(*number))
      onsets_s.push_back(units.seconds(*number));
  return onsets_s;
}

}  // namespace

PlacedEvents align_events(const EventFile& file, const EventSettings& settings, Recording& recording) {
  const Units units(file, settings, recording);
  const std::vector<double> onsets_s = counted_onsets(file, units);
  const ClockLink link(file, onsets_s, units.samples_hz(), settings, recording);
  auto [events, notes, inside] = settle_dates({file, settings, recording, units, link});
  std::stable_sort(events.begin(), events.end(),
                   [](const Event& a, const Event& b) { return a.onset_s < b.onset_s; });
  for (const Strings& some : {notes, link.notes})
    recording.notes.insert(recording.notes.end(), some.begin(), some.end());
  check_reach(events, recording);
  if (events.empty()) return {};
  if (!recording.clock.lateness.empty() && settings.offset_s == 0)
    recording.notes.push_back(recording.clock.lateness);
  std::string how = onsets_s.empty()
                        ? "the events go by the clock, and were placed by the recording's start at " +
                              format_time(recording.clock.start)
                        : link.how;
  if (settings.offset_s != 0)
    how += fmt::format(", and then moved by the {} s of events.offset_s", format_number(settings.offset_s));
  return {std::move(events), how, onsets_s.empty() || link.has_common_clock};
}

}  // namespace kardia
