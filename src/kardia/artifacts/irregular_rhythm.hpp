// Where the intervals look like atrial fibrillation.
#pragma once
#include "kardia/core/recording.hpp"

namespace kardia {

struct Stretch {
  double start_s, end_s;
};

// Judges all intervals but gaps, whatever the artifact stage made of them.
std::vector<Stretch> irregular_stretches(const Beats& beats);

}  // namespace kardia
