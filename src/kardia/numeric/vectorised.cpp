#include "kardia/numeric/vectorised.hpp"

#include <algorithm>
#include <atomic>

namespace kardia {
namespace {

std::atomic<InstructionSet> widest_allowed = InstructionSet::avx512;

InstructionSet widest_supported() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2"))
    return InstructionSet::baseline;
  const bool has_avx512 = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                          __builtin_cpu_supports("avx512bw");
  return has_avx512 ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::baseline;
#endif
}

}  // namespace

InstructionSet widest_instruction_set() { return std::min(widest_supported(), widest_allowed.load()); }

void limit_instruction_set(InstructionSet widest) { widest_allowed = widest; }

}  // namespace kardia
