#include "benchmark/peak.hpp"

#include <array>
#include <cstddef>

namespace kardia {
namespace {

// Twelve chains hide the latency of a fused multiply-add, and still fit the registers.
template <std::size_t Lanes>
[[gnu::always_inline]] inline double burn(double operations) {
  alignas(64) std::array<double, 12 * Lanes> chains{};
  for (std::size_t i = 0; i < chains.size(); ++i) chains[i] = static_cast<double>(i);
  for (auto rounds = static_cast<std::size_t>(operations / 2 / chains.size()); rounds > 0; --rounds) {
#pragma GCC unroll 96
    for (double& value : chains) value = value * 0.999 + 0.001;
  }
  double sum = 0;
  for (const double value : chains) sum += value;
  return sum;
}

#ifdef __x86_64__
[[gnu::target("avx512f")]] double burn_avx512(double operations) { return burn<8>(operations); }
[[gnu::target("avx2,fma")]] double burn_avx2(double operations) { return burn<4>(operations); }
#endif

}  // namespace

double burn_operations(double operations) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return burn_avx512(operations);
  if (__builtin_cpu_supports("fma")) return burn_avx2(operations);
#endif
  return burn<2>(operations);
}

}  // namespace kardia
