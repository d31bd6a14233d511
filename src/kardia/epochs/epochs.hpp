// Where in a recording each condition lies.
#pragma once
#include <array>

#include "kardia/model/recording.hpp"

namespace kardia {

enum class Pool { average, joined };

// A number, a covariate's name, or neither for no limit.
struct RangeLimit {
  std::optional<double> number;
  std::string covariate;
};

struct ValueRange {
  std::string column;
  RangeLimit above, up_to;
};

struct EpochSettings {
  std::string name;
  std::optional<std::string> event, until;
  double start_s = 0;
  std::optional<double> end_s;
  bool ends_with_event = false;  // "end": "duration"
  std::optional<std::size_t> occurrence;
  bool all_occurrences = false;
  std::optional<std::array<double, 2>> clock_s;
  Strings more_events;  // the codes after `event`
  bool merge = false;
  Strings avoid;
  std::optional<double> min_s, segment_s;
  std::optional<Pool> pool;
  Strings of;
  std::optional<ValueRange> range;

  Strings event_codes() const;
  // Whether its spans are cut or merged before any is chosen.
  bool is_shaped() const { return merge || !avoid.empty() || min_s || segment_s || !of.empty() || range; }
  bool is_joined() const { return pool ? *pool == Pool::joined : (!of.empty() || range) && !segment_s; }
};

// These stand for the first beat and the last.
inline constexpr std::string_view start_event = "$start", end_event = "$end";
inline bool is_own_code(std::string_view code) { return code == start_event || code == end_event; }

struct TimeSpan {
  double start_s = 0, end_s = 0;
  bool includes_edges = false;  // otherwise a beat on an edge lies outside
  std::vector<TimeSpan> parts;  // of a joined epoch, which reaches from the first to the last
};

inline std::span<const TimeSpan> parts_of(const TimeSpan& span) {
  return span.parts.empty() ? std::span(&span, 1) : std::span(span.parts);
}

inline TimeSpan whole_span(const Beats& beats) {
  return {.start_s = beats.beat_s.front(), .end_s = beats.beat_s.back(), .includes_edges = true};
}

// No span means that `note` says why.
struct Occurrences {
  std::vector<TimeSpan> spans;
  std::string note;
};

// By its event or its clock alone: bouts.hpp has the rest. `events` are in the order of their onsets.
Occurrences locate_epoch(const EpochSettings& epoch, const Recording& recording,
                         const std::vector<Event>& events);

// Says so if an occurrence runs past the start of another block that the same event ends, as it does when
// its own end marker was lost.
std::optional<std::string> lost_end_note(const EpochSettings& epoch, const Occurrences& found,
                                         const std::vector<EpochSettings>& epochs,
                                         const std::vector<Event>& events);

// Says so if an epoch counts from the file's time 0, and the recording starts elsewhere.
std::optional<std::string> other_start_note(const EpochSettings& epoch, const Recording& recording);

bool needs_events(const EpochSettings& epoch);
// An exact code wins over its reading as a pattern with `*`.
std::vector<Event> events_matching(const std::vector<Event>& events, Strings patterns);
// Each code that no pattern matches and that nearly equals one which is wanted, with that one.
Named<std::string> similar_codes(const std::vector<Event>& events, const Strings& patterns);
Strings event_codes(const std::vector<Event>& events);
std::string absent_event_note(const Strings& wanted, const std::vector<Event>& events);

}  // namespace kardia
