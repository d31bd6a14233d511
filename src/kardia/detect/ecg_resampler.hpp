// Brings a stream of any rate to the ECG detector's working rate, with no delay.
#pragma once
#include "kardia/detect/ecg_vectors.hpp"
#include "kardia/model/sample_stream.hpp"

namespace kardia::ecg {

class Resampler {
 public:
  // One sample comes out for every `step` that go in.
  Resampler(SampleStream& samples, double step);

  // Appends until `out` holds `size` samples, and returns false if the stream ends first.
  bool fill(Floats& out, std::size_t size);
  std::int64_t samples_read() const { return read_; }
  // Where output 0 lies, in samples of the input.
  double origin() const { return origin_; }

 private:
  void read_more();
  std::int64_t ready() const;
  void produce_by_whole_steps(std::span<float> out) const;
  void produce_by_phases(std::span<float> out) const;

  SampleStream& samples_;
  double step_, origin_;
  int phases_, taps_;
  Floats weights_;  // `taps_` for each phase
  Floats held_;
  int held_count_;
  std::int64_t dropped_ = 0, read_ = 0, made_ = 0;
  bool ended_ = false;
};

}  // namespace kardia::ecg
