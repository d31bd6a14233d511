// Where in a recording something is at its worst.
#pragma once
#include <functional>

#include "kardia/model/recording.hpp"

namespace kardia {

// Runs of intervals, by position among the beats: the first, and the one after the last.
using IntervalRanges = std::vector<std::pair<std::size_t, std::size_t>>;

// About as many as a tachogram shows one by one.
inline constexpr std::size_t place_intervals = 120;

// The `width` intervals in a row, of one range, that hold most faults. None if there is no fault.
std::optional<Stretch> densest_faults(const Beats& beats, const IntervalRanges& ranges,
                                      const std::function<bool(std::size_t)>& is_fault,
                                      std::size_t width = place_intervals);

// The longest time without a kept interval, within one of `spans`.
std::optional<Stretch> longest_hole(const Beats& beats, const std::vector<Stretch>& spans);

// The longest part of one of `stretches` that lies within one of `spans`.
std::optional<Stretch> longest_overlap(const std::vector<Stretch>& stretches,
                                       const std::vector<Stretch>& spans);

}  // namespace kardia
