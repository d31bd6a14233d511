// The further measures that rejected intervals move by over a tenth.
#pragma once
#include "kardia/model/measure.hpp"

namespace kardia {

// `share` of the epoch's intervals were rejected.
void note_fragile_measures(double share, EpochResult& result);

}  // namespace kardia
