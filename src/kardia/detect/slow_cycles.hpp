// Tells the cycles of a slow rhythm, pulses or breaths, from lesser waves and from noise.
#pragma once
#include "kardia/detect/slow_signal.hpp"

namespace kardia::slow {

struct Wave {
  std::size_t place = 0;  // in its block
  double time_s = 0;
  double size = 0;        // as a share of the usual size nearby
  bool is_clear = false;  // it would pass for a cycle without the rhythm's help
  double width_s = 0;
  double period_s = 0;  // the usual one nearby; set by choose_cycles
  double likeness = 0;  // its correlation with its neighbours; set by compare_shapes
};
using Waves = std::vector<Wave>;

struct Rhythm {
  double shortest_s;
  double even_size;  // a wave of this size speaks neither for nor against being a cycle
  double weight;     // of keeping time, against size
};

// The sequence of waves that is best in size and timing together. The more irregular the clear waves are,
// the less timing counts.
Waves choose_cycles(Waves waves, const Rhythm& rhythm);

// Compares the signal from `before` periods ahead of each cycle to `after` periods past it.
void compare_shapes(Waves& cycles, NumberSpan signal, double rate_hz, double before, double after,
                    double longest_period_s);

struct Trust {
  std::size_t reach;  // likeness is averaged over this many cycles on either side
  double floor;       // below it lies noise
  double proof;       // a run above the floor must reach this somewhere, since noise has lucky spells
};

// Removes the cycles that cannot be trusted, and returns the stretches in which they lay.
std::vector<Stretch> remove_noise(Waves& cycles, const Block& block, const Trust& trust);

}  // namespace kardia::slow
