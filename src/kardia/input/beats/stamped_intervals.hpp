// Intervals that come with time stamps, which show where the gaps are and whether the unit is right.
#pragma once
#include "kardia/input/beats/series.hpp"

namespace kardia {

struct Stamps {
  Numbers time_s;  // one for each interval; NaN where missing
  // The moment of time 0. Without one, the stamps count from the recording's second 0.
  std::optional<StartTime> origin;
};

// The beat of an interval that its row's time and label belong to.
enum class RowsMark { ends, onsets };

struct Placement {
  std::vector<std::optional<std::size_t>> rows;  // for each interval of the beats; a gap has none
  RowsMark mark = RowsMark::ends;
};

// How far the stamps advance for each second of the intervals.
struct Pace {
  double ratio;
  bool is_steady;  // from beat to beat, and not only on average
};
Pace pace_of(NumberSpan stamps, NumberSpan length_ms);
// 1 or 1000, if stamps in s or in ms keep pace with the intervals.
std::optional<double> stamps_per_second(NumberSpan stamps, NumberSpan length_ms);

// `column` is settled. Refuses stamps that contradict it.
Placement lay_out_stamped(const BeatColumn& column, const Stamps& stamps, StampUse use, Recording& recording);

}  // namespace kardia
