// The settings of heart rate variability that several families of measures share.
#pragma once
#include <array>

#include "kardia/numeric/window.hpp"
#include "kardia/settings/switches.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

enum class SpectrumMethod { automatic, even, fft, ar, welch, lomb };
enum class Detrend { constant, linear, count };

struct SpectrumSettings {
  SpectrumMethod method = SpectrumMethod::automatic;
  double rate_hz = 2;
  std::optional<std::size_t> points;
  Detrend detrend = Detrend::constant;
  Window window = Window::hanning;
  std::size_t ar_order = 16;
  double segment_s = 300;
  double overlap = 0.5;
};

struct SmoothnessPriorsSettings {
  double lambda = 500;
};

using Band = std::array<double, 2>;  // edges in Hz

struct HrvSettings {
  double nn_threshold_ms = 50;
  std::optional<SmoothnessPriorsSettings> smoothness_priors;
  std::optional<SpectrumSettings> spectrum = SpectrumSettings{};
  std::vector<std::pair<std::string, Band>> bands{
      {"vlf", {0, 0.04}}, {"lf", {0.04, 0.15}}, {"hf", {0.15, 0.4}}};
  Switches switches;
};

}  // namespace kardia
