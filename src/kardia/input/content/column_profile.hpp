// What one column of numbers is, whichever container it came from.
#pragma once
#include <functional>

#include "kardia/input/roles.hpp"

namespace kardia {

enum class Nature {
  levels,     // a constant, a flag or a trigger
  counter,    // it rises by 1 from row to row
  rising,     // a clock, or the times of beats
  smooth,     // neighbours are alike, as samples are, and intervals may be
  scattered,  // anything else
};

struct ColumnProfile {
  Heading heading;
  Nature nature = Nature::levels;
  bool is_clock_time = false;  // such as 10:30:01.250; its values are then seconds
  double first = 0, step = 0;  // the mean step, if it rises
  bool is_even = false;        // it rises by about that much in nearly every row
  // Its first values without the missing ones, for the costlier question whether it is a heart's wave.
  std::function<Numbers()> more_values;

  bool varies_freely() const { return nature == Nature::smooth || nature == Nature::scattered; }
  bool is_heart_wave() const;
};
using ColumnProfiles = std::vector<ColumnProfile>;

// From its first values, of which missing ones are NaN.
ColumnProfile profile_column(Heading heading, NumberSpan first_values, std::function<Numbers()> more_values);

}  // namespace kardia
