// The breaths in one block of a breathing signal. Times are those of human lungs.
#pragma once
#include "kardia/detect/slow_cycles.hpp"

namespace kardia::breath {

struct Found {
  std::vector<Breath> breaths;
  std::vector<Stretch> noise;
  std::size_t doubted = 0;  // waves that were taken for noise
};

Found find_breaths(const slow::Block& block);

}  // namespace kardia::breath
