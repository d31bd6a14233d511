// What a recurrence plot holds, counted without the plot.
#pragma once

#include <cstdint>
#include "kardia/numeric/kernels.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

struct RecurrenceCounts {
  std::vector<std::uint64_t> lines;  // how many diagonal lines above the main one have each length
  std::uint64_t lone_points = 0;     // in the whole matrix, those with no neighbour above or below
};

// Two vectors of `dimension` successive values recur if their squared distance is at most `limit`.
// Takes quadratic time and linear memory. Needs `dimension` values.
RecurrenceCounts count_recurrences(NumberSpan values, std::size_t dimension, double limit,
                                   const Kernels& kernels = best_kernels());

}  // namespace kardia
