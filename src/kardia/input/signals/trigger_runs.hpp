// A trigger channel as runs of one level: which level is its rest, and which runs are no codes at all.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

struct TriggerRun {
  std::size_t first_sample = 0, samples = 0;
  double level = 0;
};

struct RestingLevel {
  double level = 0;
  bool is_in_doubt = false;
};

// `usual` is where the line spends most of its time, which is not its rest if a trigger marks a long block.
RestingLevel resting_level(std::span<const TriggerRun> runs, double usual, double rate_hz);

// The lines of a port do not switch at once, so a sample may catch a code that nobody sent. Such a run joins
// the one after it. Returns how many did.
std::size_t join_glitches(std::vector<TriggerRun>& runs, double rest, double rate_hz);

}  // namespace kardia
