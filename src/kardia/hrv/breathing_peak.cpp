#include "kardia/hrv/breathing_peak.hpp"

#include "kardia/numeric/fourier.hpp"
#include "kardia/numeric/window.hpp"

namespace kardia {
namespace {

constexpr std::size_t segment_beats = 64;
constexpr std::size_t transform_points = 128;
constexpr std::size_t most_segments = 16;
// A wave spreads over four bins on either side, so its flanks lie beyond.
constexpr std::size_t flank_from = 5, flank_to = 9;

struct BeatSpectrum {
  Numbers power = Numbers(transform_points / 2 + 1);
  double segments = 0, step_hz = 0;
};

BeatSpectrum spectrum_by_beats(const SeriesView& series) {
  static const Numbers taper = window_weights(Window::hanning, segment_beats);
  BeatSpectrum spectrum;
  double sum_ms = 0;
  const std::size_t hop = std::max(segment_beats / 2, series.size() / most_segments);
  for (std::size_t first = 0; first + segment_beats <= series.size(); first += hop) {
    const NumberSpan lengths = series.length_ms.subspan(first, segment_beats);
    Numbers values = centred(lengths);
    for (std::size_t i = 0; i < segment_beats; ++i) values[i] *= taper[i];
    const Numbers power = squared_dft(values, transform_points);
    for (std::size_t k = 0; k < std::min(power.size(), spectrum.power.size()); ++k)
      spectrum.power[k] += power[k];
    sum_ms += mean(lengths);
    ++spectrum.segments;
  }
  spectrum.step_hz = 1000 * spectrum.segments / sum_ms / transform_points;
  return spectrum;
}

}  // namespace

std::optional<BreathingPeak> find_breathing_peak(const SeriesView& series, const Band& band) {
  const BeatSpectrum spectrum = spectrum_by_beats(series);
  if (spectrum.segments == 0) return std::nullopt;
  const NumberSpan power = spectrum.power;
  const auto bin = [&](double hz) {
    return std::min(power.size(), static_cast<std::size_t>(std::round(hz / spectrum.step_hz)));
  };
  const auto level = [&](std::size_t from, std::size_t to) {
    return mean(power.subspan(from, std::min(to, power.size()) - from));
  };
  // Above the scatter that so few segments leave.
  const double needed = 2 + 6 / std::sqrt(spectrum.segments);
  std::size_t best = 0;
  // Strict alternation, at the very end, is that of ectopic beats.
  for (std::size_t k = std::max(bin(band[0]), flank_to); k + flank_from < power.size(); ++k) {
    const bool is_highest =
        power[k] > power[k - 1] && power[k] >= power[k + 1] && (best == 0 || power[k] > power[best]);
    if (is_highest && power[k] > needed * std::sqrt(level(k - flank_to, k - flank_from + 1) *
                                                    level(k + flank_from, k + flank_to + 1)))
      best = k;
  }
  if (best == 0) return std::nullopt;
  return BreathingPeak{real(best) * spectrum.step_hz, power[best] / level(bin(band[0]), bin(band[1]))};
}

}  // namespace kardia
