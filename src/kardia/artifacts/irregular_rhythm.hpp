// Where the intervals look like atrial fibrillation.
#pragma once
#include "kardia/model/recording.hpp"

namespace kardia {

// Judges all intervals but gaps, whatever the artifact stage made of them.
std::vector<Stretch> irregular_stretches(const Beats& beats);

}  // namespace kardia
