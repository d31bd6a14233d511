// One block of the signal at the working rate: its faults, and the filtered traces that later stages read.
#pragma once
#include "kardia/detect/ecg_vectors.hpp"

namespace kardia::ecg {

// Samples in a second of a human heart's time. Other species' seconds are shorter.
inline constexpr int working_rate = 125;
// Rounded to the nearest, which std::lround cannot do at compile time.
constexpr int samples_in(double seconds) { return (static_cast<int>(2 * seconds * working_rate) + 1) / 2; }

// Every trace has this many samples more at each end, so that no window needs a check of its bounds.
inline constexpr int padding = 96;

// Positions in a trace, `end` not included.
struct Run {
  int start, end;
};
using Runs = std::vector<Run>;
// Sorts them, and joins those that lie within `gap` of each other.
void join_runs(Runs& runs, int gap);

struct Traces {
  Floats raw;       // centred, scaled, and bridged across the faults
  Floats wide;      // 4 to 35 Hz, which shows a complex's shape
  Floats sharp;     // 12 to 35 Hz, in which a complex stands out from T waves and movement
  Floats envelope;  // the size of both over the length of a complex
  Floats scratch;
  Runs faults;  // missing, flat or clipped

  int end() const { return count_of(raw) - padding; }
};

// Reuses the memory of `traces`.
void prepare_traces(FloatSpan samples, Traces& traces);

}  // namespace kardia::ecg
