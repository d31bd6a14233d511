#include "kardia/simulate/ecg.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace kardia {
namespace {

// A bell curve with a width of its own on either side. Its times count from the R peak.
struct Bump {
  double at_s, rise_s, fall_s, height;
};

// Q and S end before the R peak, so that they do not move it.
constexpr std::array ecg_bumps{Bump{-0.17, 0.022, 0.022, 0.13}, Bump{-0.028, 0.008, 0.005, -0.12},
                               Bump{0, 0.01, 0.01, 1.1}, Bump{0.03, 0.005, 0.009, -0.25},
                               Bump{0.27, 0.055, 0.038, 0.3}};
// The systolic wave, and the one that the body reflects.
constexpr std::array pulse_bumps{Bump{0.31, 0.06, 0.14, 1}, Bump{0.62, 0.06, 0.15, 0.3}};

Numbers sum_of_bumps(std::span<const Bump> bumps, const Numbers& beat_s, double time_scale, double rate_hz,
                     std::size_t first, std::size_t count) {
  constexpr double reach = 6;  // in widths
  Numbers values(count);
  for (const Bump& bump : bumps) {
    const double rise_s = bump.rise_s * time_scale, fall_s = bump.fall_s * time_scale;
    for (std::size_t i = 0; i < count; ++i) {
      const double time_s = real(first + i) / rate_hz - bump.at_s * time_scale;
      for (auto beat = std::lower_bound(beat_s.begin(), beat_s.end(), time_s - reach * fall_s);
           beat != beat_s.end() && *beat < time_s + reach * rise_s; ++beat)
        values[i] +=
            bump.height * std::exp(-square((time_s - *beat) / (time_s < *beat ? rise_s : fall_s)) / 2);
    }
  }
  return values;
}

}  // namespace

SimulatedEcg::SimulatedEcg(const EcgSimulation& simulation)
    : simulation_(simulation), beat_s_{first_beat_s}, breathing_phase_(breathing_phases(simulation.heart)) {
  constexpr double usual_ms = 800;
  time_scale_ = std::min(1.0, simulation.heart.mean_ms / usual_ms);
  for (const double length_ms : simulate_intervals(simulation.heart))
    beat_s_.push_back(beat_s_.back() + length_ms / 1000);
}

std::size_t SimulatedEcg::samples() const {
  return static_cast<std::size_t>((beat_s_.back() + first_beat_s) * simulation_.rate_hz);
}

double SimulatedEcg::pulse_delay_s() const {
  return (pulse_bumps[0].at_s - pulse_bumps[0].rise_s) * time_scale_;
}

Numbers SimulatedEcg::ecg_mv(std::size_t first, std::size_t count) const {
  constexpr std::size_t batch = 4096;  // each has its own seed
  Numbers values = sum_of_bumps(ecg_bumps, beat_s_, time_scale_, simulation_.rate_hz, first, count);
  if (simulation_.noise_mv == 0) return values;
  const Seed seed = derive_seed(simulation_.heart.seed, "ecg noise");
  Numbers noise;
  for (std::size_t i = first; i < first + count; ++i) {
    if (i == first || i % batch == 0) noise = draw_normal(derive_seed(seed, i / batch), batch);
    values[i - first] += simulation_.noise_mv * noise[i % batch];
  }
  return values;
}

Numbers SimulatedEcg::breathing(std::size_t first, std::size_t count) const {
  // An interval's phase belongs to its middle. Beyond the outer ones, the phase runs on as it did.
  const auto middle_s = [&](std::size_t i) { return (beat_s_[i] + beat_s_[i + 1]) / 2; };
  Numbers values(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double time_s = real(first + i) / simulation_.rate_hz;
    const auto passed = std::upper_bound(beat_s_.begin() + 1, beat_s_.end() - 1, time_s) - beat_s_.begin();
    auto at = static_cast<std::size_t>(passed - 1);
    if (at > 0 && (time_s < middle_s(at) || at + 1 == breathing_phase_.size())) --at;
    const double share = (time_s - middle_s(at)) / (middle_s(at + 1) - middle_s(at));
    values[i] = -std::sin(std::lerp(breathing_phase_[at], breathing_phase_[at + 1], share));
  }
  return values;
}

Numbers SimulatedEcg::pulse_wave(std::size_t first, std::size_t count) const {
  return sum_of_bumps(pulse_bumps, beat_s_, time_scale_, simulation_.rate_hz, first, count);
}

}  // namespace kardia
