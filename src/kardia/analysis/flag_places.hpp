// Where in a recording something is at its worst.
#pragma once
#include <functional>

#include "kardia/model/recording.hpp"

namespace kardia {

// Runs of intervals, by position among the beats: the first, and the one after the last.
using IntervalRanges = std::vector<std::pair<std::size_t, std::size_t>>;

// The `width` intervals in a row, of one range, that hold most faults. None if there is no fault.
std::optional<Stretch> densest_faults(const Beats& beats, const IntervalRanges& ranges, std::size_t width,
                                      const std::function<bool(std::size_t)>& is_fault);

// The longest time without a kept interval, within one of `spans`.
std::optional<Stretch> longest_hole(const Beats& beats, const std::vector<Stretch>& spans);

// The longest part of one of `stretches` that lies within one of `spans`.
std::optional<Stretch> longest_overlap(const std::vector<Stretch>& stretches,
                                       const std::vector<Stretch>& spans);

}  // namespace kardia
