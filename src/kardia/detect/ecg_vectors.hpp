// The ECG detector's inner loops. Each adds in a fixed order, so that every processor gives the same bits.
#pragma once
#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace kardia::ecg {

using Floats = std::vector<float>;
using FloatSpan = std::span<const float>;

inline constexpr int lanes = 8;
using Lanes = float __attribute__((vector_size(lanes * sizeof(float))));

// Runs `work`, and all that it calls in this unit, on the widest registers. Unlike target_clones, this
// needs no help from the loader, which ThreadSanitizer and some systems lack.
#ifdef __x86_64__
template <class Work>
__attribute__((target("avx2"), flatten)) void run_with_avx2(const Work& work) {
  work();
}
#endif
template <class Work>
void vectorised(const Work& work) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return run_with_avx2(work);
#endif
  work();
}

template <class Container>
int count_of(const Container& values) {
  return static_cast<int>(values.size());
}

// Vectors go by reference, since the way to pass one by value depends on the instruction set.
[[gnu::always_inline]] inline void load(Lanes& to, const float* from) { std::memcpy(&to, from, sizeof to); }

[[gnu::always_inline]] inline float total(const Lanes& sums) {
  const auto half =
      __builtin_shufflevector(sums, sums, 0, 1, 2, 3) + __builtin_shufflevector(sums, sums, 4, 5, 6, 7);
  const auto quarter = half + __builtin_shufflevector(half, half, 2, 3, 2, 3);
  return quarter[0] + quarter[1];
}

[[gnu::always_inline]] inline float least_of(const Lanes& values) {
  const auto low = __builtin_shufflevector(values, values, 0, 1, 2, 3);
  const auto high = __builtin_shufflevector(values, values, 4, 5, 6, 7);
  const auto half = low < high ? low : high;
  const auto turned = __builtin_shufflevector(half, half, 2, 3, 2, 3);
  const auto quarter = half < turned ? half : turned;
  return quarter[0] < quarter[1] ? quarter[0] : quarter[1];
}

[[gnu::always_inline]] inline float most_of(const Lanes& values) {
  const auto low = __builtin_shufflevector(values, values, 0, 1, 2, 3);
  const auto high = __builtin_shufflevector(values, values, 4, 5, 6, 7);
  const auto half = low > high ? low : high;
  const auto turned = __builtin_shufflevector(half, half, 2, 3, 2, 3);
  const auto quarter = half > turned ? half : turned;
  return quarter[0] > quarter[1] ? quarter[0] : quarter[1];
}

// The sum of (x - level) y. `count` is a multiple of `lanes`.
[[gnu::always_inline]] inline float dot(const float* x, const float* y, int count, float level = 0) {
  Lanes sums{}, a, b;
  for (int i = 0; i < count; i += lanes) {
    load(a, x + i);
    load(b, y + i);
    sums += (a - level) * b;
  }
  return total(sums);
}

// Within 0.05 of the logarithm to base 2, and the same with every maths library.
inline float octaves(float ratio) {
  constexpr float per_octave = 1 << 23, bias = 126.957F;
  return static_cast<float>(std::bit_cast<std::int32_t>(ratio)) / per_octave - bias;
}

inline float within(float value, float least, float most) { return std::min(std::max(value, least), most); }

// How far from the middle one of three samples their parabola peaks.
inline float vertex(float before, float middle, float after) {
  const float bend = 2 * middle - before - after;
  return bend > 0 ? within((after - before) / (2 * bend), -1, 1) : 0;
}

// Filters by symmetric `taps`, given from the centre outwards, and so with no delay. The ends become 0.
void filter(FloatSpan in, FloatSpan taps, Floats& out);

inline constexpr int widest_rank = 15;
// For each value, the one of this rank among the `width` around it. The ends are mirrored.
Floats running_rank(FloatSpan values, int width, int rank);
inline Floats running_median(FloatSpan values, int width) { return running_rank(values, width, width / 2); }
// The value that this share of them lie below; 0 if there is none.
float value_at_share(Floats values, float share);

}  // namespace kardia::ecg
