// One channel of a raw signal, read from start to end, and never held whole.
#pragma once
#include <algorithm>
#include <span>
#include <vector>

namespace kardia {

class SampleStream {
 public:
  SampleStream() = default;
  SampleStream(const SampleStream&) = delete;
  SampleStream& operator=(const SampleStream&) = delete;
  virtual ~SampleStream() = default;

  // Fills `out`, and returns how many samples that took: fewer only at the end. A missing sample is NaN.
  virtual std::size_t read(std::span<float> out) = 0;
};

class StoredSamples : public SampleStream {
 public:
  explicit StoredSamples(std::vector<float> samples) : samples_(std::move(samples)) {}

  std::size_t read(std::span<float> out) override {
    const std::size_t count = std::min(out.size(), samples_.size() - at_);
    std::copy_n(samples_.data() + at_, count, out.data());
    at_ += count;
    return count;
  }

 private:
  std::vector<float> samples_;
  std::size_t at_ = 0;
};

}  // namespace kardia
