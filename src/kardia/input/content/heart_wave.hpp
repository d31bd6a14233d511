// Knows an ECG or a pulse wave by its samples alone, without their rate or their unit.
#pragma once
#include "kardia/numeric/summary.hpp"

namespace kardia {

// No more than these first values are looked at.
inline constexpr std::size_t heart_wave_values = 65'536;

// One shape with a peak repeats, and takes many values each time. No series of intervals or of heart rates
// does that, since its only rhythms are short or round. A very noisy recording may not either.
bool is_heart_wave(NumberSpan values);

}  // namespace kardia
