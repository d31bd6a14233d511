// A channel as the detectors take it, and the way back from their times to the recording's.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// Each pause becomes a short run of missing samples, so that no interval spans it and a long one costs
// nothing.
class DetectorFeed : public SampleStream {
 public:
  // Refers to `channel`. It ends after `most_s`.
  explicit DetectorFeed(const Channel& channel, double most_s = limits::recording_s);

  std::size_t read(std::span<float> out) override;
  double recording_time(double fed_s) const;
  std::vector<Stretch> pauses() const;

 private:
  const Channel& channel_;
  std::unique_ptr<ValueStream> values_;
  std::span<const double> pending_;
  Indices fed_starts_;  // of each segment, counting what stands for the pauses
  std::size_t fed_ = 0, taken_ = 0, segment_ = 0, most_;
  std::optional<double> level_;
};

}  // namespace kardia
