// What the detectors find in a raw signal. Times are seconds from its first sample.
#pragma once
#include "kardia/model/recording.hpp"
#include "kardia/model/sample_stream.hpp"

namespace kardia {

// To a detector, the young of our own are as other species.
enum class Species { human, dog, rabbit, rat, mouse, child, infant };

struct DetectedBeats {
  std::vector<double> time_s;  // rising, and none in an unusable stretch
  // One for each beat: N normal, V ventricular, S premature with a normal shape, Q doubtful.
  std::string labels;
  // In order, and apart: flat, clipped, missing or hopelessly noisy.
  std::vector<Stretch> unusable;
  double duration_s = 0;
  // From 0 to 1, to choose among leads: higher is cleaner.
  double quality = 0;
  // Why there are no beats, such as "it is flat". Empty if there are some.
  std::string problem;
};

// Each takes any unit, offset and rate, and holds only some minutes of the signal at a time.
DetectedBeats detect_ecg_beats(SampleStream& samples, double rate_hz, Species species);
DetectedBeats detect_pulses(SampleStream& samples, double rate_hz, Species species);

struct DetectedBreaths {
  std::vector<Breath> breaths;
  std::vector<Stretch> unusable;
  std::string problem;
};
// The signal rises as the lungs fill.
DetectedBreaths detect_breaths(SampleStream& samples, double rate_hz, Species species);

}  // namespace kardia
