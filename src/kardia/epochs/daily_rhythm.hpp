// The course of a measure over the day, from its values in windows.
#pragma once
#include <array>

#include "kardia/epochs/epochs.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

// Each of these takes a value for each window, which may be NaN.
struct Cosinor {
  Value mesor, amplitude, acrophase_h;
};

// The mean of the windows whose middle lies in each clock hour.
std::array<Value, 24> daily_profile(std::span<const TimeSpan> windows, NumberSpan values,
                                    const Recording& recording);
// The least-squares cosine of 24 hours.
Cosinor fit_cosinor(std::span<const TimeSpan> windows, NumberSpan values, const Recording& recording);

}  // namespace kardia
