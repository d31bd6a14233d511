#include "kardia/detect/ecg_resampler.hpp"

#include <cmath>
#include <numbers>

namespace kardia::ecg {
namespace {

constexpr int chunk_samples = 4096;
constexpr int fractional_phases = 128;
// A raised cosine this many samples wide, at the slower rate, stops aliases and does not ring.
constexpr double kernel_width = 3;

}  // namespace

Resampler::Resampler(SampleStream& samples, double step) : samples_(samples), step_(step) {
  const bool whole = step == std::floor(step);
  const double width = kernel_width * std::max(step, 1.0);
  phases_ = whole ? 1 : fractional_phases;
  taps_ = (static_cast<int>(std::ceil(width)) + (whole ? -1 : 1) + lanes - 1) / lanes * lanes;
  const int lead = taps_ / 2 - 1;
  // Each phase stands for the middle of the positions that it serves.
  origin_ = whole ? 0.5 : 0;
  for (int phase = 0; phase < phases_; ++phase) {
    const double centre = lead + (phase + 0.5) / phases_;
    float sum = 0;
    for (int k = 0; k < taps_; ++k) {
      const double root = std::cos(std::numbers::pi * (k - centre) / width);
      sum += weights_.emplace_back(std::abs(k - centre) < width / 2 ? root * root : 0);
    }
    for (float& weight : std::span(weights_).last(taps_)) weight /= sum;
  }
  held_.resize(chunk_samples + 3 * taps_);
  held_count_ = lead;
}

void Resampler::read_more() {
  const auto spent = static_cast<int>(std::min<std::int64_t>(
      static_cast<std::int64_t>(static_cast<double>(made_) * step_) - dropped_, held_count_));
  std::memmove(held_.data(), held_.data() + spent, (held_count_ - spent) * sizeof(float));
  dropped_ += spent;
  held_count_ -= spent;
  const auto count = static_cast<int>(samples_.read(std::span(held_).subspan(held_count_, chunk_samples)));
  // The signal is held level before its start and after its end.
  if (read_ == 0) std::fill_n(held_.begin(), held_count_, held_[held_count_]);
  read_ += count;
  held_count_ += count;
  ended_ = count < chunk_samples;
  if (ended_ && held_count_ > 0) std::fill(held_.begin() + held_count_, held_.end(), held_[held_count_ - 1]);
}

std::int64_t Resampler::ready() const {
  const std::int64_t last = ended_ ? read_ - 1 : dropped_ + held_count_ - taps_;
  return last < 0 ? 0 : static_cast<std::int64_t>(static_cast<double>(last) / step_) + 1 - made_;
}

void Resampler::produce_by_whole_steps(std::span<float> out) const {
  const auto step = static_cast<std::int64_t>(step_);
  const float* first = held_.data() + (made_ * step - dropped_);
  const auto produce = [ =, weights = weights_.data() ](int taps) __attribute__((always_inline)) {
    const auto four = [&](int at, std::int64_t stride, float* to) __attribute__((always_inline)) {
      Lanes sums[4] = {}, values, factors;
      for (int k = 0; k < taps; k += lanes) {
        load(factors, weights + k);
        for (int i = 0; i < 4; ++i) {
          load(values, first + at * step + i * stride + k);
          sums[i] = k > 0 ? sums[i] + values * factors : values * factors;
        }
      }
      store_totals(sums, to);
    };
    int at = 0;
    for (; at + 4 <= count_of(out); at += 4) four(at, step, &out[at]);
    // The rest add in the same order, which keeps a flat stretch exactly flat.
    for (float same[4]; at < count_of(out); ++at) {
      four(at, 0, same);
      out[at] = same[0];
    }
  };
  // A constant lets the compiler drop the inner loop.
  vectorised([produce, taps = taps_] { taps == lanes ? produce(lanes) : produce(taps); });
}

// Weighing differences from one sample keeps a flat stretch exactly flat, whatever the phase.
void Resampler::produce_by_phases(std::span<float> out) const {
  vectorised([this, out] {
    std::int64_t index = made_;
    for (float& value : out) {
      const auto place = static_cast<std::int64_t>(static_cast<double>(index++) * step_ * fractional_phases);
      const float* from = held_.data() + (place / fractional_phases - dropped_);
      value =
          from[taps_ / 2] + dot(from, &weights_[place % fractional_phases * taps_], taps_, from[taps_ / 2]);
    }
  });
}

bool Resampler::fill(Floats& out, std::size_t size) {
  while (out.size() < size) {
    const std::int64_t count = std::min(ready(), static_cast<std::int64_t>(size - out.size()));
    if (count > 0) {
      out.resize(out.size() + count);
      const std::span<float> fresh = std::span(out).last(count);
      phases_ == 1 ? produce_by_whole_steps(fresh) : produce_by_phases(fresh);
      made_ += count;
    } else if (ended_) {
      return false;
    } else {
      read_more();
    }
  }
  return true;
}

}  // namespace kardia::ecg
