// The pulses in one block of a pulse wave. Times are those of a human heart.
#pragma once
#include "kardia/detect/slow_cycles.hpp"

namespace kardia::pulse {

inline constexpr double shortest_interval_s = 0.25;

struct Slopes {
  Numbers quick;     // the signal's slope, less that of its baseline
  Numbers baseline;  // the baseline's slope
  Numbers rough;     // what smoothing took from the signal
};
Slopes slopes_of(const slow::Block& block);

// Positive if the signal rises faster than it falls, as an upright pulse wave does. It adds up over blocks.
double uprightness(const slow::Block& block, const Slopes& slopes);

// Each is timed at the middle of its upstroke. One that no artery could have made has a likeness of 0.
slow::Waves find_pulses(const slow::Block& block, const Slopes& slopes);

}  // namespace kardia::pulse
