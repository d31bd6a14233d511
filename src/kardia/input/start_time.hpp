// Completes a recording's start from beats.start_time and time_zone. What its file states always stands.
#pragma once
#include "kardia/input/settings.hpp"

namespace kardia {

void settle_start_time(Recording& recording, const BeatSettings& settings);

}  // namespace kardia
