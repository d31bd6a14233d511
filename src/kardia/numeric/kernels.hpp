// The vector kernels, compiled once for each instruction set and chosen at run time.
#pragma once
#include <cstddef>
#include <cstdint>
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

// Ranges of positions, each narrowed bit by bit while it counts the values below its bound.
struct RankQueries {
  std::int32_t* first;
  std::int32_t* last;
  const std::int32_t* bound;
  std::int32_t* count;
  std::size_t size;  // the arrays are padded to a multiple of 16
};

struct Kernels {
  const char* target;
  // The squared residuals about their lines of `count` boxes that lie end to end from `first`.
  double (*tiled_residual)(const PrefixSums& sums, std::size_t first, std::size_t count, std::size_t size);
  // The same for boxes that start at 0, 1, ... count - 1.
  double (*sliding_residual)(const PrefixSums& sums, std::size_t count, std::size_t size);
  // Turns innovations into kernel_lanes interleaved series, from step `order` on.
  void (*autoregress)(const double* polynomial, std::size_t order, double* series, std::size_t steps);
  // One level of a wavelet matrix. zeros[i] counts the values before i whose `bit` is clear.
  void (*descend)(const std::int32_t* zeros, std::int32_t all_zeros, std::int32_t bit,
                  const RankQueries& queries);
};

// Those that this processor runs, the fastest first.
const std::vector<Kernels>& supported_kernels();
inline const Kernels& best_kernels() { return supported_kernels().front(); }

}  // namespace kardia
