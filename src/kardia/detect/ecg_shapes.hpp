// Learns a block's own beat shapes, and fits them to the signal.
#pragma once
#include <array>

#include "kardia/detect/ecg_candidates.hpp"

namespace kardia::ecg {

// From 0.11 s before the middle of a complex to 0.14 s after it.
inline constexpr int shape_samples = 32, shape_lead = 14;

struct Pattern {
  std::array<float, shape_samples> values{};
  float energy = 0;
};

struct Shape {
  Pattern wide, sharp;  // the mean of its beats in each trace
  int beats = 0;
};
using Shapes = std::vector<Shape>;

struct Fit {
  int at;          // the sample that the pattern's middle falls on
  float fraction;  // of a sample more
  float likeness, size;
};

// The best fit within some 60 ms of each beat.
std::vector<Fit> fit_pattern(const Floats& trace, const Candidates& beats, const Pattern& pattern);
// The correlation at just that place.
float likeness_at(const Floats& trace, int at, const Pattern& pattern);

// The shapes that recur among the cleaner beats, the commonest first.
Shapes learn_shapes(const Traces& traces, const Candidates& beats);
void match_shapes(const Traces& traces, const Shapes& shapes, Candidates& candidates);

}  // namespace kardia::ecg
