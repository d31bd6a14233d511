// The intervals inside an epoch or a window, and how many of them were kept.
#pragma once
#include <memory>
#include "kardia/artifacts/artifacts.hpp"
#include "kardia/epochs/epochs.hpp"

namespace kardia {

// One length and its step are set; a step defaults to its length.
struct WindowSettings {
  std::optional<double> length_s, step_s;
  std::optional<std::size_t> length_beats, step_beats;
  bool summary = false;
  Strings daily;
};

struct Slice {
  SeriesView series;
  std::size_t kept = 0, rejected = 0;
  double kept_s = 0, span_s = 0;
  std::optional<double> mean_rate_bpm;   // of a series of heart rates, which has no `series`
  std::shared_ptr<const Series> joined;  // which `series` refers to, if the span has parts
};

// Refers to `beats`, whose statuses are final.
class Slicer {
 public:
  Slicer(const Beats& beats, ArtifactAction action);
  Slicer(const Slicer&) = delete;
  Slicer& operator=(const Slicer&) = delete;

  Slice slice(const TimeSpan& span) const;
  // Of all the intervals, kept or not: the first inside the span, and the one after the last.
  std::pair<std::size_t, std::size_t> intervals_in(const TimeSpan& span) const;
  // They tile the epoch from its start; a last short one is dropped.
  std::vector<TimeSpan> windows(const TimeSpan& epoch, const WindowSettings& settings) const;

 private:
  Slice joined_slice(const TimeSpan& span) const;
  Slice slice_of_rates(const TimeSpan& span) const;

  const Beats& beats_;
  Series copied_;
  SeriesView series_;  // of the beats themselves if all are kept, and else of the copy
};

}  // namespace kardia
