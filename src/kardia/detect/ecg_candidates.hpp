// Everything in a block that might be a beat, with the levels of signal and noise around it.
#pragma once
#include "kardia/detect/ecg_traces.hpp"

namespace kardia::ecg {

struct Candidate {
  int at;        // the peak of the envelope
  float height;  // of that peak
  float level;   // the height of the beats nearby
  float noise;   // the envelope between them
  // The learnt shape that fits best, the correlation with it, and the size as a multiple of its own.
  int shape = -1;
  float likeness = 0, size = 0;
  float rarity = 0;  // of that shape, in octaves below the commonest

  float contrast() const { return height / noise; }
};
using Candidates = std::vector<Candidate>;

Candidates find_candidates(const Traces& traces);

}  // namespace kardia::ecg
