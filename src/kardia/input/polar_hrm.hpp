// Polar's .hrm files.
#pragma once
#include "kardia/input/formats.hpp"

namespace kardia {

bool is_polar_hrm(const Source& source);
Recording polar_hrm_beats(Source& source, const BeatSettings& settings);

}  // namespace kardia
