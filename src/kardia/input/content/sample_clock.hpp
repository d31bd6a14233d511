// Which column of a table of samples is its clock, and what that counts.
#pragma once
#include "kardia/input/content/column_profile.hpp"

namespace kardia {

struct SampleClock {
  std::size_t column = 0;
  double per_second = 1;
  bool is_guess = false;  // nothing but the size of its steps says that it is a clock in this unit
};

// A counter of rows is no clock. A guess must bear out `rate_hz`, if that is known.
std::optional<SampleClock> find_sample_clock(const ColumnProfiles& columns, std::optional<double> rate_hz);
// Whether columns of times advance at different paces, as when each signal has its own beside it.
bool has_several_paces(const ColumnProfiles& columns);
// The unit in which samples that lie `step` apart have a rate that recorders use.
std::optional<double> usual_units_per_second(double step);
std::string guessed_clock_note(std::string_view column_name, const SampleClock& clock, double rate_hz);

}  // namespace kardia
