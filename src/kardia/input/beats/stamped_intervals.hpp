// Intervals that come with time stamps, which show where the gaps are.
#pragma once
#include "kardia/input/beats/series.hpp"

namespace kardia {

struct Stamps {
  Numbers time_s;  // one for each interval; NaN where missing
  // The moment of time 0. Without one, the stamps count from the recording's second 0.
  std::optional<StartTime> origin;
};

// 1 or 1000, if stamps in s or in ms keep pace with the intervals.
std::optional<double> stamps_per_second(NumberSpan stamps, NumberSpan length_ms);

// `column` is settled. Returns, for each interval of the beats, its place in the column; a gap has none.
std::vector<std::optional<std::size_t>> lay_out_stamped(const BeatColumn& column, const Stamps& stamps,
                                                        Recording& recording);

}  // namespace kardia
