// What the report shows of a raw signal: its mean beat, and strips at the worst places.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"
#include "kardia/model/recording.hpp"

namespace kardia {

// As JSON. It streams the channel once, and holds only what it shows.
std::string describe_signal(const Channel& channel, const Beats& beats);

}  // namespace kardia
