// The vector kernels, compiled once for each instruction set and chosen at run time.
#pragma once
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <vector>

namespace kardia {

// Every kernel adds in this many chains, whatever the width of the registers. So all processors with
// fused multiply-add give the same bits.
inline constexpr std::size_t kernel_lanes = 8;

// Prefix sums of y, k y and y^2 over a block: entry i covers k < i. Readable for kernel_lanes past the end.
struct PrefixSums {
  const double* y;
  const double* ky;
  const double* yy;
};

// Boxes of one size that lie end to end through a record, followed from block to block.
struct Tiling {
  std::size_t size;
  std::size_t next;                  // where the next box starts, counted from the block's start
  std::size_t certain;               // this many start within any whole block; one more may
  double level_weight, tilt_weight;  // 1 / n and 12 / (n (n^2 - 1))
  double residual = 0;
};

// Ranges of positions, each narrowed bit by bit while it counts the values below its bound.
struct RankQueries {
  std::int32_t* first;
  std::int32_t* last;
  const std::int32_t* bound;
  std::int32_t* count;
  std::size_t size;  // the arrays are padded to a multiple of 16
};

// Its quartiles lie halfway between two values.
inline constexpr std::size_t quartile_window = 91;
inline constexpr std::int16_t highest_level = 16'383;

struct Kernels {
  const char* target;
  // With y[k] = start + the sum of values[j] - level for j <= k, writes the sums of y, k y and y^2 up to
  // each k. Each array has room for kernel_lanes more.
  void (*prefix_sums)(std::span<const double> values, double level, double start, double* y, double* ky,
                      double* yy);
  // Adds the squared residuals, about their lines, of each tiling's boxes that start before `block`.
  void (*tile_block)(const PrefixSums& sums, std::size_t block, std::span<Tiling> tilings);
  // The squared residuals of boxes that start at 0, 1, ... count - 1.
  double (*sliding_residual)(const PrefixSums& sums, std::size_t count, std::size_t size);
  // Turns innovations into kernel_lanes interleaved series, from step `order` on.
  void (*autoregress)(const double* polynomial, std::size_t order, double* series, std::size_t steps);
  // One level of a wavelet matrix. zeros[i] counts the values before i whose `bit` is clear.
  void (*descend)(const std::int32_t* zeros, std::int32_t all_zeros, std::int32_t bit,
                  const RankQueries& queries);
  // spreads[i] is twice the interquartile range of the quartile_window levels from i on, which are not
  // negative. It is -1 if the upper quartile touches highest_level.
  void (*moving_spreads)(std::span<const std::int16_t> levels, std::int16_t* spreads);
  // sums[i] is the sum of weights[k] values[i stride + k]. The weights come in a multiple of kernel_lanes.
  void (*weighted_sums)(const double* values, std::size_t stride, std::span<const double> weights,
                        std::span<double> sums);
  // Sets bit k of `near` if distances[k] <= limit. Then moves each squared distance one step along its
  // diagonal: it gains (entering[k] - entering[0])^2, and loses the same of `leaving`. Works on 64 k a word.
  void (*recur)(const double* leaving, const double* entering, double limit, double* distances,
                std::span<std::uint64_t> near);
};

// Those that this processor runs, the fastest first.
const std::vector<Kernels>& supported_kernels();
inline const Kernels& best_kernels() { return supported_kernels().front(); }

}  // namespace kardia
