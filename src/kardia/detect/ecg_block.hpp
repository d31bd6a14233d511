// Finds, times and labels the beats in some minutes of an ECG.
#pragma once
#include "kardia/detect/ecg_shapes.hpp"

namespace kardia::ecg {

struct Beat {
  double at;  // in samples from the block's start
  char label;
  float quality;
};

struct BlockResult {
  std::vector<Beat> beats;
  Runs unusable;
  const char* problem = nullptr;
};

class BlockDetector {
 public:
  BlockResult detect(FloatSpan samples);

 private:
  double landmark(const Pattern& pattern);
  std::vector<Beat> describe(const Candidates& beats, const Shapes& shapes);

  Traces traces_;
  float polarity_ = 0;  // of the peak that marked the last block's beats
};

}  // namespace kardia::ecg
