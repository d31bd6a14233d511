// One recording that came in several files.
#pragma once
#include "kardia/model/recording.hpp"

namespace kardia {

// Lays `part` behind `whole`, by their starts if both are known, and with a gap between. Returns the second
// of `whole` that is the part's second 0. Refuses parts that overlap.
double append_part(Recording& whole, const Recording& part);

}  // namespace kardia
