// An ECG, breathing and a pulse wave whose beats are known.
#pragma once
#include "kardia/simulate/simulate.hpp"

namespace kardia {

struct EcgSimulation {
  Simulation heart{.kind = SeriesKind::heart};
  double rate_hz = 250;
  double noise_mv = 0;  // the SD of white noise on the ECG
};

// Each channel gives `count` samples from the `first` on, the same however they are asked for.
class SimulatedEcg {
 public:
  static constexpr double first_beat_s = 1;  // and the signals end as long after the last

  explicit SimulatedEcg(const EcgSimulation& simulation);

  // The R peaks: one more than there are intervals.
  const Numbers& beat_s() const { return beat_s_; }
  std::size_t samples() const;
  // From an R peak to the steepest point of its pulse.
  double pulse_delay_s() const;

  Numbers ecg_mv(std::size_t first, std::size_t count) const;
  // From -1 to 1. It rises as the lungs fill, and is highest where the intervals are shortest.
  Numbers breathing(std::size_t first, std::size_t count) const;
  Numbers pulse_wave(std::size_t first, std::size_t count) const;

 private:
  EcgSimulation simulation_;
  Numbers beat_s_, breathing_phase_;
  double time_scale_;  // a fast heart has narrow waves
};

}  // namespace kardia
