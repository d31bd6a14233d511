#include "kardia/epochs/epochs.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

struct Candidate {
  TimeSpan span;
  std::string problem;
};

Candidate span_from(const EpochSettings& epoch, const Event& event, const std::vector<Event>& closers) {
  double end_s = event.onset_s + epoch.end_s.value_or(0);
  if (epoch.until) {
    const auto next = std::find_if(closers.begin(), closers.end(),
                                   [&](const Event& e) { return e.onset_s > event.onset_s; });
    if (next == closers.end())
      return {.problem = fmt::format("no event {} follows {} at {} s", quote(*epoch.until), quote(event.code),
                                     format_number(event.onset_s))};
    end_s = next->onset_s + epoch.end_s.value_or(0);
  } else if (epoch.ends_with_event) {
    if (!event.duration_s)
      return {.problem = fmt::format("event {} has no duration; give the epoch an end in seconds",
                                     quote(event.code))};
    end_s = event.onset_s + *event.duration_s;
  }
  const TimeSpan span{event.onset_s + epoch.start_s, end_s};
  if (span.end_s > span.start_s) return {.span = span};
  return {.problem = fmt::format("the epoch would run from {} s to {} s", format_number(span.start_s),
                                 format_number(span.end_s))};
}

Occurrences choose(const EpochSettings& epoch, std::vector<Candidate> candidates, const std::string& what) {
  if (epoch.occurrence) {
    if (*epoch.occurrence > candidates.size())
      return {.note = fmt::format("occurrence {} was asked for, and {} occurs {} time(s)", *epoch.occurrence,
                                  what, candidates.size())};
    candidates = {candidates[*epoch.occurrence - 1]};
  } else if (candidates.size() > 1 && !epoch.all_occurrences) {
    return {.note = fmt::format("{} occurs {} times; set the epoch's occurrence to a number or to \"all\"",
                                what, candidates.size())};
  }
  Occurrences found;
  for (const Candidate& candidate : candidates) {
    if (candidate.problem.empty())
      found.spans.push_back(candidate.span);
    else
      found.note = candidate.problem;
  }
  return found;
}

Occurrences locate_by_clock(const EpochSettings& epoch, const Recording& recording) {
  if (recording.clock.start.is_utc || (recording.clock.start.unix_s && !recording.clock.start.clock_s))
    return {.note = "the recording's times are in UTC; set time_zone to the place where it was made"};
  if (!recording.clock.start.clock_s)
    return {.note = "the recording's clock time is unknown; set beats.start_time"};
  const auto [from, to] = *epoch.clock_s;
  const double length_s = to > from ? to - from : to - from + day_s;
  const auto& beat_s = recording.beats.beat_s;
  // The first beat comes a moment after the clock starts, so a span may overhang by this much and fit.
  constexpr double overhang_s = 5;
  std::vector<Candidate> whole;
  TimeSpan best;
  double best_overlap_s = 0;
  for (double day = std::floor(beat_s.front() / day_s) - 2; day * day_s - day_s < beat_s.back(); ++day) {
    const double start_s = day * day_s + from - *recording.clock.start.clock_s;
    const TimeSpan span{recording.clock.second_at_clock(start_s),
                        recording.clock.second_at_clock(start_s + length_s)};
    const double overlap_s = std::min(span.end_s, beat_s.back()) - std::max(span.start_s, beat_s.front());
    if (overlap_s > 0 && overlap_s >= span.end_s - span.start_s - overhang_s) whole.push_back({.span = span});
    if (overlap_s > best_overlap_s) {
      best = span;
      best_overlap_s = overlap_s;
    }
  }
  if (best_overlap_s == 0) return {.note = "the recording does not reach this clock span"};
  if (whole.empty()) whole.push_back({.span = best});
  if (const auto untimed_s = recording.clock.untimed_from_s;
      untimed_s && whole.back().span.end_s > *untimed_s)
    return {.note = fmt::format("the recording was paused at {:.1f} s for a time that it does not state, so "
                                "its clock time is unknown from there on",
                                *untimed_s)};
  return choose(epoch, whole, "the clock span");
}

}  // namespace

Strings EpochSettings::event_codes() const {
  Strings codes = more_events;
  if (event) codes.insert(codes.begin(), *event);
  return codes;
}

bool needs_events(const EpochSettings& epoch) {
  return !epoch.avoid.empty() || (epoch.event && !is_own_code(*epoch.event)) ||
         (epoch.until && !is_own_code(*epoch.until));
}

std::optional<std::string> other_start_note(const EpochSettings& epoch, const Recording& recording) {
  // The first beat may come one long interval after the recorder starts.
  constexpr double first_beat_s = 3;
  if (epoch.event || epoch.clock_s || (!epoch.end_s && epoch.start_s == 0)) return std::nullopt;
  const auto& segments = recording.clock.segments;
  const double start_s =
      !segments.empty() ? segments[0].start_s : (recording.signal ? 0 : recording.beats.beat_s.front());
  if (std::abs(start_s) <= first_beat_s) return std::nullopt;
  return fmt::format(
      R"(it counts from the file's time 0, and the recording starts at {:.1f} s; to count from the first beat, set its event to "{}")",
      start_s, start_event);
}

std::optional<std::string> lost_end_note(const EpochSettings& epoch, const Occurrences& found,
                                         const std::vector<EpochSettings>& epochs,
                                         const std::vector<Event>& events) {
  if (!epoch.event || !epoch.until || epoch.until == end_event) return std::nullopt;
  Strings codes;
  for (const EpochSettings& other : epochs)
    if (other.event && other.until == epoch.until && other.event != other.until)
      add_unique(codes, *other.event);
  const std::vector<Event> openers = events_matching(events, codes);
  for (const TimeSpan& span : found.spans) {
    const double from_s = span.start_s - epoch.start_s;
    const auto next = std::partition_point(openers.begin(), openers.end(), [&](const Event& event) {
      return event.onset_s <= from_s + time_slack_s;
    });
    if (next != openers.end() && next->onset_s < span.end_s - epoch.end_s.value_or(0) - time_slack_s)
      return fmt::format(
          "the occurrence at {} s runs past the event {} at {} s; if its {} was lost, add that to the events",
          format_number(from_s), quote(next->code), format_number(next->onset_s), quote(*epoch.until));
  }
  return std::nullopt;
}

std::vector<Event> events_matching(const std::vector<Event>& events, Strings patterns) {
  for (std::string& pattern : patterns) pattern = composed(pattern);
  std::vector<bool> is_exact;
  for (const std::string& pattern : patterns)
    is_exact.push_back(
        std::any_of(events.begin(), events.end(), [&](const Event& e) { return e.code == pattern; }));
  std::vector<Event> found;
  std::copy_if(events.begin(), events.end(), std::back_inserter(found), [&](const Event& event) {
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      if (is_exact[i] ? patterns[i] == event.code : matches_wildcard(patterns[i], event.code)) return true;
    }
    return false;
  });
  return found;
}

Strings event_codes(const std::vector<Event>& events) {
  Strings codes;
  std::set<std::string_view> seen;
  for (const Event& event : events)
    if (seen.insert(event.code).second) codes.push_back(event.code);
  return codes;
}

Named<std::string> similar_codes(const std::vector<Event>& events, const Strings& patterns) {
  const Strings used = event_codes(events_matching(events, patterns));
  Strings wanted = used;
  for (const std::string& pattern : patterns)
    if (pattern.find('*') == std::string::npos) add_unique(wanted, pattern);
  Named<std::string> similar;
  for (const std::string& code : event_codes(events)) {
    if (contains(used, code) || similar.size() == 20) continue;
    const auto twin = std::find_if(wanted.begin(), wanted.end(),
                                   [&](const std::string& other) { return nearly_same(code, other); });
    if (twin != wanted.end()) similar.emplace_back(code, *twin);
  }
  return similar;
}

std::string absent_event_note(const Strings& wanted, const std::vector<Event>& events) {
  return fmt::format("there is no event {}; the codes present are {}", quote_list(wanted),
                     quote_list(event_codes(events)));
}

Occurrences locate_epoch(const EpochSettings& epoch, const Recording& recording,
                         const std::vector<Event>& events) {
  if (epoch.clock_s) return locate_by_clock(epoch, recording);
  const auto& beat_s = recording.beats.beat_s;
  if (!epoch.event && !epoch.until && !epoch.end_s && epoch.start_s == 0)
    return {.spans = {whole_span(recording.beats)}};
  const auto named = [&](const std::string& code) {
    if (!is_own_code(code)) return events_matching(events, {code});
    return std::vector<Event>{{.onset_s = code == end_event ? beat_s.back() : beat_s.front(), .code = code}};
  };
  EpochSettings bounded = epoch;
  if (!epoch.until && !epoch.end_s && !epoch.ends_with_event) {
    if (epoch.event == end_event)
      bounded.end_s = 0;
    else
      bounded.until = end_event;
  }
  const std::vector<Event> openers =
      !epoch.more_events.empty()
          ? events_matching(events, epoch.event_codes())
          : (epoch.event ? named(*epoch.event) : std::vector<Event>{{.code = "second 0"}});
  if (openers.empty()) return {.note = absent_event_note(epoch.event_codes(), events)};
  const std::vector<Event> closers = bounded.until ? named(*bounded.until) : std::vector<Event>{};
  if (bounded.until && closers.empty()) return {.note = absent_event_note({*bounded.until}, events)};
  std::vector<Candidate> candidates;
  candidates.reserve(openers.size());
  for (const Event& event : openers) candidates.push_back(span_from(bounded, event, closers));
  return choose(epoch, candidates, "event " + quote(epoch.event.value_or("")));
}

}  // namespace kardia
