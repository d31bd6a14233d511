// Gaussian noise with a chosen scaling exponent.
#pragma once
#include "kardia/numeric/random.hpp"

namespace kardia {

// Exact fractional Gaussian noise of unit variance (Davies and Harte 1987), for 0 < alpha < 1.
// For 1 < alpha < 2 it is the running sum of such noise.
class FractionalNoise {
 public:
  FractionalNoise(double alpha, std::size_t count);
  Numbers draw(Seed seed) const;

 private:
  std::size_t count_;
  bool summed_;
  Numbers amplitudes_;
};

// A density that falls as f^(1 - 2 alpha), by spectral synthesis. Its scale is arbitrary.
Numbers power_law_noise(double alpha, std::size_t count, Seed seed);

}  // namespace kardia
