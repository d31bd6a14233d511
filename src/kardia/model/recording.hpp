// Beats and events: what every stage speaks of.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <span>

#include "kardia/model/clock.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

// Beat times are decimal fractions, so comparisons allow for their rounding noise.
inline constexpr double length_slack_ms = 1e-6;
inline constexpr double time_slack_s = 1e-9;

enum class Status : std::uint8_t { kept, abnormal_label, outside_limits, irregular, gap, edited };

// Calls visit(status, from, to) for each run of one status among the intervals [first, last).
template <class Visit>
void for_each_run(const std::vector<Status>& statuses, std::size_t first, std::size_t last,
                  const Visit& visit) {
  constexpr std::size_t stride = 8;
  for (std::size_t end = first + 1; first < last; first = end++) {
    while (end + stride <= last && std::memcmp(&statuses[end - 1], &statuses[end], stride) == 0)
      end += stride;
    while (end < last && statuses[end] == statuses[first]) ++end;
    visit(statuses[first], first, end);
  }
}

// As std::replace, but it writes every status, and so needs no branch.
inline void replace_status(std::span<Status> statuses, Status before, Status after) {
  for (Status& status : statuses) status = status == before ? after : status;
}

enum class BeatClass : std::uint8_t { normal, other, ventricular };

// Intervals that tile time: interval i runs from beat_s[i] to beat_s[i + 1]. Time that the file does
// not cover is an interval with the status `gap`, of length 0 if nobody knows how long it lasted.
struct Beats {
  std::vector<double> beat_s{0.0};
  std::vector<double> length_ms;
  std::vector<Status> status;
  std::vector<BeatClass> classes;  // one for each beat, if the file labels them

  // A device's heart rates stand in for beats: each holds from one time to the next, and its length is its
  // period.
  bool are_rates = false;

  bool is_kept_at(double time_s) const {
    const auto after =
        static_cast<std::size_t>(std::upper_bound(beat_s.begin(), beat_s.end(), time_s) - beat_s.begin());
    return after > 0 && after <= size() && status[after - 1] == Status::kept;
  }
  std::size_t size() const { return length_ms.size(); }
  double duration_s() const { return beat_s.back() - beat_s.front(); }
  std::size_t count(Status wanted) const {
    std::size_t found = 0;
    for_each_run(status, 0, status.size(), [&](Status own, std::size_t from, std::size_t to) {
      found += own == wanted ? to - from : 0;
    });
    return found;
  }
  void append(double end_s, double length, Status verdict = Status::kept) {
    beat_s.push_back(end_s);
    length_ms.push_back(length);
    status.push_back(verdict);
  }
  void append_gap(double end_s) { append(end_s, (end_s - beat_s.back()) * 1000, Status::gap); }
};

struct Breath {
  double inhale_s, exhale_s;  // the onset of each phase
};

// What a raw recording adds to its beats.
struct SignalFindings {
  bool is_pulse = false;
  std::string origin;  // the channel in which the beats were found, as a phrase
  double unusable_share = 0;
  std::optional<std::vector<Breath>> breaths;  // if it has a respiration channel

  bool is_noisy() const { return unusable_share > 0.1; }
};

// The columns of beats.keep. They go by time, so that edits of the beats leave them in their places.
struct KeptColumns {
  std::vector<double> beat_s;          // as the file had them
  Named<std::vector<double>> columns;  // a value for each interval, NaN in a gap

  double value_at(std::string_view name, double time_s) const {
    const auto after =
        static_cast<std::size_t>(std::upper_bound(beat_s.begin(), beat_s.end(), time_s) - beat_s.begin());
    for (const auto& [own, values] : columns)
      if (own == name && after > 0 && after <= values.size()) return values[after - 1];
    return std::numeric_limits<double>::quiet_NaN();
  }
};

struct Recording {
  Beats beats;
  Clock clock;
  std::optional<double> rate_hz;
  std::optional<SignalFindings> signal;
  // How the file was read.
  std::string format, column, kind, unit;
  Strings unused;  // columns or variables that cannot bear on the result
  Strings notes;
  KeptColumns kept;
};

struct Stretch {
  double start_s, end_s;
};

struct Event {
  double onset_s = 0;
  std::string code;
  std::optional<double> duration_s;
  std::string dropped;  // why it makes no trial, if so
  Strings kept;         // its cells in the columns of events.keep
};

// The intervals that analyses see in one epoch: kept ones, and bridged ones if holes are interpolated.
struct SeriesView {
  std::span<const double> onset_s, end_s, length_ms;
  std::span<const std::uint8_t> adjacent;  // no hole lies between this interval and the one before
  double start_s = 0, stop_s = 0;          // the part of the epoch that the recording reaches

  std::size_t size() const { return length_ms.size(); }
  double duration_s() const { return stop_s - start_s; }
  // The first interval after `i` that follows a hole, or size().
  std::size_t next_after_hole(std::size_t i) const {
    const void* found = i + 1 < size() ? std::memchr(&adjacent[i + 1], 0, size() - i - 1) : nullptr;
    return found != nullptr
               ? static_cast<std::size_t>(static_cast<const std::uint8_t*>(found) - adjacent.data())
               : size();
  }
  SeriesView part(std::size_t first, std::size_t count) const {
    return {onset_s.subspan(first, count),
            end_s.subspan(first, count),
            length_ms.subspan(first, count),
            adjacent.subspan(first, count),
            onset_s[first],
            end_s[first + count - 1]};
  }
};

struct Series {
  std::vector<double> onset_s, end_s, length_ms;
  std::vector<std::uint8_t> adjacent;

  std::size_t size() const { return length_ms.size(); }
  SeriesView view(std::size_t first, std::size_t last, double start_s, double stop_s) const {
    const auto part = [&](const auto& values) { return std::span(values).subspan(first, last - first); };
    return {part(onset_s), part(end_s), part(length_ms), part(adjacent), start_s, stop_s};
  }
};

}  // namespace kardia
