// The ECG detector's inner loops. Each adds in a fixed order, so that every processor gives the same bits.
#pragma once
#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "kardia/numeric/vectorised.hpp"

namespace kardia::ecg {

using Floats = std::vector<float>;
using FloatSpan = std::span<const float>;

inline constexpr int lanes = 8;
using Lanes = float __attribute__((vector_size(lanes * sizeof(float))));

template <class Container>
int count_of(const Container& values) {
  return static_cast<int>(values.size());
}

// Vectors go by reference, since the way to pass one by value depends on the instruction set.
[[gnu::always_inline]] inline void load(Lanes& to, const float* from) { std::memcpy(&to, from, sizeof to); }

[[gnu::always_inline]] inline void store(const Lanes& from, float* to) {
  std::memcpy(to, &from, sizeof from);
}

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

// The total of each of four vectors, for little more than the price of one.
[[gnu::always_inline]] inline void store_totals(const Lanes (&sums)[4], float* out) {
  Lanes pairs[2];
  for (int i = 0; i < 2; ++i) {
    const Lanes &a = sums[2 * i], &b = sums[2 * i + 1];
    pairs[i] = __builtin_shufflevector(a, b, 0, 2, 8, 10, 4, 6, 12, 14) +
               __builtin_shufflevector(a, b, 1, 3, 9, 11, 5, 7, 13, 15);
  }
  const Lanes halves = __builtin_shufflevector(pairs[0], pairs[1], 0, 2, 8, 10, 4, 6, 12, 14) +
                       __builtin_shufflevector(pairs[0], pairs[1], 1, 3, 9, 11, 5, 7, 13, 15);
  const auto totals = __builtin_shufflevector(halves, halves, 0, 1, 2, 3) +
                      __builtin_shufflevector(halves, halves, 4, 5, 6, 7);
  std::memcpy(out, &totals, sizeof totals);
}

// Within 0.05 of the logarithm to base 2, and the same with every maths library.
inline float octaves(float ratio) {
  constexpr float per_octave = 1 << 23, bias = 126.957F;
  return static_cast<float>(std::bit_cast<std::int32_t>(ratio)) / per_octave - bias;
}

// NaN becomes `least`.
inline float within(float value, float least, float most) {
  const float raised = value > least ? value : least;
  return raised < most ? raised : most;
}

// How far from the middle one of three samples their parabola peaks.
inline float vertex(float before, float middle, float after) {
  const float bend = 2 * middle - before - after;
  return bend > 0 ? within((after - before) / (2 * bend), -1, 1) : 0;
}

// Sorts `lanes` neighbouring windows at once, by insertion without a branch.
template <int Width, int Rank>
[[gnu::always_inline]] inline void rank_windows(const float* from, float* out) {
  Lanes sorted[Width], next;
#pragma GCC unroll 16
  for (int k = 0; k < Width; ++k) {
    load(next, from + k);
#pragma GCC unroll 16
    for (int i = 0; i < k; ++i) {
      const Lanes held = sorted[i];
      sorted[i] = held < next ? held : next;
      next = held > next ? held : next;
    }
    sorted[k] = next;
  }
  store(sorted[Rank], out);
}

// With `reach` more values at each end, and room for a vector after them.
Floats mirrored_at_ends(FloatSpan values, int reach);

// For each value, the one of this rank among those around it: by default, their median.
template <int Width, int Rank = Width / 2>
Floats running_rank(FloatSpan values) {
  Floats ranked = mirrored_at_ends(values, Width / 2);
  vectorised([data = ranked.data(), count = count_of(values)] {
    for (int i = 0; i < count; i += lanes) rank_windows<Width, Rank>(data + i, data + i);
  });
  ranked.resize(values.size());
  return ranked;
}

// The value that this share of them lie below; 0 if there is none.
float value_at_share(Floats values, float share);

}  // namespace kardia::ecg
