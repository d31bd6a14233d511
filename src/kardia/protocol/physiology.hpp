// What is usual for each species and age, and the defaults that follow from it.
#pragma once
#include "kardia/detect/detection.hpp"
#include "kardia/hrv/settings.hpp"
#include "kardia/settings/codec.hpp"

namespace kardia {

enum class AgeGroup { adult, child, infant };

struct Physiology {
  std::array<double, 2> limits_ms, plausible_bpm;
  Band vlf, lf, hf, rsa;
  double resampling_hz;

  // How many times faster than an adult's its breathing may be.
  double breathing_pace() const { return hf[1] / 0.4; }
};

const Physiology& physiology_of(Species heart);
// The age counts for humans alone.
Species heart_of(Species species, AgeGroup age);

// Writes this heart's bands, and the rate that they need, where the protocol gives none.
void add_usual_bands(Species heart, Json& protocol);

}  // namespace kardia
