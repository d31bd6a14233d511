// Plain loops, compiled once for each instruction set and chosen at run time.
#pragma once
#include <cstddef>

namespace kardia {

enum class InstructionSet { baseline, avx2, avx512 };

// The widest that this processor runs.
InstructionSet widest_instruction_set();
// Keeps loops to this set at most, so that tests can run them all.
void limit_instruction_set(InstructionSet widest);

#ifdef __x86_64__
template <class Loop>
[[gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten]] auto run_with_avx2(Loop loop) {
  return loop();
}

template <class Loop>
[[gnu::target("avx512f,avx512vl,avx512dq,avx512bw,bmi,bmi2,popcnt"), gnu::flatten]] auto run_with_avx512(
    Loop loop) {
  return loop();
}
#endif

// Returns loop(). The compiler neither reorders nor fuses its arithmetic, so every set gives the same bits.
// Capture by value: what is reached through a reference must be read again after every store.
template <class Loop>
auto vectorised(Loop loop) {
#ifdef __x86_64__
  if (widest_instruction_set() == InstructionSet::avx512) return run_with_avx512(loop);
  if (widest_instruction_set() == InstructionSet::avx2) return run_with_avx2(loop);
#endif
  return loop();
}

// How many i below `count` pass the test. It never stops early, and so needs no branch.
template <class Test>
std::size_t count_where(std::size_t count, Test test) {
  return vectorised([=] {
    std::size_t found = 0;
    for (std::size_t i = 0; i < count; ++i) found += test(i) ? 1 : 0;
    return found;
  });
}

}  // namespace kardia
