#include "kardia/detect/ecg_vectors.hpp"

#include <array>
#include <cstdlib>

namespace kardia::ecg {
namespace {

// Four vectors at a time, so that no addition waits for the one before.
constexpr int filter_stride = 4 * lanes;

[[gnu::always_inline]] inline void filter_stretch(const float* in, FloatSpan taps, float* out) {
  Lanes sums[4], before, after;
  for (int part = 0; part < 4; ++part) {
    load(before, in + part * lanes);
    sums[part] = before * taps[0];
  }
  for (int k = 1; k < count_of(taps); ++k) {
    for (int part = 0; part < 4; ++part) {
      load(before, in + part * lanes - k);
      load(after, in + part * lanes + k);
      sums[part] += (before + after) * taps[k];
    }
  }
  for (int part = 0; part < 4; ++part) std::memcpy(out + part * lanes, &sums[part], sizeof(Lanes));
}

// Sorts `lanes` neighbouring windows at once, by insertion without a branch.
[[gnu::always_inline]] inline void rank_windows(const float* from, int width, int rank, float* out) {
  Lanes sorted[widest_rank], next;
  for (int k = 0; k < width; ++k) {
    load(next, from + k);
    for (int i = 0; i < std::min(k, rank + 1); ++i) {
      const Lanes held = sorted[i];
      sorted[i] = held < next ? held : next;
      next = held > next ? held : next;
    }
    sorted[k] = next;
  }
  std::memcpy(out, &sorted[rank], sizeof(Lanes));
}

}  // namespace

void filter(FloatSpan in, FloatSpan taps, Floats& out) {
  const int reach = count_of(taps) - 1;
  const int last = count_of(in) - reach - filter_stride;
  out.resize(in.size());
  if (last < reach) return std::fill(out.begin(), out.end(), 0.0F);
  std::fill_n(out.begin(), reach, 0.0F);
  std::fill_n(out.rbegin(), reach, 0.0F);
  vectorised([&] {
    for (int i = reach; i < last + filter_stride; i += filter_stride)
      filter_stretch(in.data() + std::min(i, last), taps, out.data() + std::min(i, last));
  });
}

Floats running_rank(FloatSpan values, int width, int rank) {
  const int count = count_of(values), reach = width / 2;
  if (count < 2) return {values.begin(), values.end()};
  Floats padded(count + width + lanes), out(count + lanes);
  std::copy(values.begin(), values.end(), padded.begin() + reach);
  for (int k = 1; k <= reach; ++k) {
    const int mirrored = count - 1 - std::abs(k % (2 * count - 2) - (count - 1));
    padded[reach - k] = values[mirrored];
    padded[reach + count - 1 + k] = values[count - 1 - mirrored];
  }
  vectorised([&] {
    for (int i = 0; i < count; i += lanes) rank_windows(&padded[i], width, rank, &out[i]);
  });
  out.resize(count);
  return out;
}

float value_at_share(Floats values, float share) {
  if (values.empty()) return 0;
  const auto at = values.begin() + std::min(count_of(values) - 1, static_cast<int>(share * count_of(values)));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

}  // namespace kardia::ecg
