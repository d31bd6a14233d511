// The part of a raw signal that a review page holds.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

struct ReviewSignal {
  std::string json;
  std::string note;  // what was left out, if anything
};

// All of the channel, or if that is over `most_samples`, the seconds around `doubts_s`, which are in order.
ReviewSignal review_signal(const Channel& channel, NumberSpan doubts_s, std::size_t most_samples);

}  // namespace kardia
