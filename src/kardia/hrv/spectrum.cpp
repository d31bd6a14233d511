#include "kardia/hrv/spectrum.hpp"

#include <bit>
#include <numeric>

#include "kardia/core/limits.hpp"
#include "kardia/hrv/resample.hpp"
#include "kardia/numeric/burg.hpp"
#include "kardia/numeric/fourier.hpp"

namespace kardia {
namespace {

// Epochs and windows of one study have nearly equal lengths, so a few tapers serve them all.
const Numbers& cached_weights(Window window, std::size_t length) {
  struct Entry {
    Window window;
    Numbers weights;
  };
  thread_local std::array<Entry, 17> cache;
  Entry& entry = cache[length <= 8192 ? length % 16 : 16];
  if (entry.weights.size() != length || entry.window != window)
    entry = {window, window_weights(window, length)};
  return entry.weights;
}

struct Tapered {
  Numbers samples;
  double weight_squares;
};

Tapered taper(NumberSpan samples, const SpectrumSettings& settings) {
  Numbers result = centred(samples);
  if (settings.detrend == Detrend::linear) {
    Numbers index(samples.size());
    std::iota(index.begin(), index.end(), 0.0);
    remove_line(index, result);
  }
  const Numbers& weights = cached_weights(settings.window, samples.size());
  for (std::size_t k = 0; k < result.size(); ++k) result[k] *= weights[k];
  return {std::move(result), sum_of_squares(weights)};
}

// The mean periodogram of segments of `length` samples. One segment of them all is the plain FFT method.
Spectrum by_segments(NumberSpan samples, std::size_t length, const SpectrumSettings& settings) {
  const std::size_t points = settings.points.value_or(std::bit_ceil(length));
  const std::size_t hop =
      std::max<std::size_t>(1, length - static_cast<std::size_t>(real(length) * settings.overlap + 1e-9));
  const std::size_t segments = (samples.size() - length) / hop + 1;
  Spectrum spectrum{Numbers((points + 1) / 2), settings.rate_hz / real(points)};
  for (std::size_t segment = 0; segment < segments; ++segment) {
    const Tapered tapered = taper(samples.subspan(segment * hop, length), settings);
    const Numbers power = squared_dft(tapered.samples, points);
    const double scale = 2 / (settings.rate_hz * tapered.weight_squares * real(segments));
    for (std::size_t k = 0; k < spectrum.density.size(); ++k) spectrum.density[k] += scale * power[k];
  }
  if (points < length) {
    spectrum.note = fmt::format(
        "{} points cut off the last {:.0f}% of the {} samples, so power is lost; set hrv.spectrum.points to "
        "\"auto\"",
        points, 100 * (1 - real(points) / real(length)), length);
  }
  return spectrum;
}

Spectrum by_burg(NumberSpan samples, const SpectrumSettings& settings) {
  if (samples.size() <= 2 * settings.ar_order) {
    return {
        .note = fmt::format(
            "a model of order {} needs over {} samples and this epoch has {}; lower hrv.spectrum.ar_order",
            settings.ar_order, 2 * settings.ar_order, samples.size())};
  }
  constexpr std::size_t finest = std::size_t{1} << 22;
  const Tapered tapered = taper(samples, settings);
  const ArModel model = fit_burg(tapered.samples, settings.ar_order);
  const double mean_weight_square = tapered.weight_squares / real(samples.size());
  // A Burg model's spectrum integrates to the mean square, which tells whether the grid is fine enough.
  const double true_power = sum_of_squares(tapered.samples) / tapered.weight_squares;
  for (std::size_t points = settings.points.value_or(4096);; points *= 2) {
    Spectrum spectrum{squared_dft(model.polynomial, points), settings.rate_hz / real(points)};
    Numbers& density = spectrum.density;
    for (double& value : density)
      value = 2 * model.innovation_variance / (value * settings.rate_hz * mean_weight_square);
    const double power = spectrum.step_hz * (std::accumulate(density.begin(), density.end(), 0.0) -
                                             (density.front() + density.back()) / 2);
    const double error = true_power > 0 ? std::abs(power / true_power - 1) : 0;
    density.resize((points + 1) / 2);
    if (settings.points && !(error < 0.01))
      spectrum.note = fmt::format(
          "{} points are too few for this model's peaks; set hrv.spectrum.points to \"auto\"", points);
    if (settings.points || error < 1e-4) return spectrum;
    if (points >= finest) return {.note = "the model's peaks are too sharp to integrate; use the fft method"};
  }
}

Spectrum by_lomb(const SeriesView& series, std::size_t samples, const SpectrumSettings& settings) {
  const std::size_t points = settings.points.value_or(std::bit_ceil(samples));
  Numbers values = centred(series.length_ms);
  if (settings.detrend == Detrend::linear) remove_line(series.onset_s, values);
  const double spacing_s = mean(series.length_ms) / 1000;
  const double step_hz = settings.rate_hz / real(points);
  // Above half the heart rate the periodogram mirrors what lies below, and would count it twice.
  const auto bins =
      static_cast<std::size_t>(std::min(real((points + 1) / 2), std::ceil(0.5 / spacing_s / step_hz)));
  Spectrum spectrum{lomb_scargle(series.onset_s, values, step_hz, bins), step_hz};
  for (double& value : spectrum.density) value *= 2 * spacing_s;
  if (points < samples)
    spectrum.note =
        fmt::format("{} points step over narrow peaks; set hrv.spectrum.points to \"auto\"", points);
  return spectrum;
}

Spectrum by_method(const SeriesView& series, const SpectrumSettings& settings) {
  if (series.size() < 4)
    return {.note = fmt::format("a spectrum needs 4 intervals and this epoch has {}", series.size())};
  const double size = resampled_size(series, settings.rate_hz);
  if (size < 4) return {.note = "the intervals span too short a time for a spectrum"};
  if (size > real(limits::spectrum_points))
    return {.note = fmt::format(
                "the limit for a spectrum is {} samples; lower hrv.spectrum.rate_hz or use windows",
                limits::spectrum_points)};
  if (settings.method == SpectrumMethod::lomb)
    return by_lomb(series, static_cast<std::size_t>(size), settings);
  const Numbers samples = resample(series, settings.rate_hz);
  if (settings.method == SpectrumMethod::ar) return by_burg(samples, settings);
  if (settings.method == SpectrumMethod::fft) return by_segments(samples, samples.size(), settings);
  const double length = std::clamp(std::round(settings.segment_s * settings.rate_hz), 4.0, size);
  Spectrum spectrum = by_segments(samples, static_cast<std::size_t>(length), settings);
  spectrum.segment_s = settings.segment_s;
  return spectrum;
}

}  // namespace

Spectrum estimate_spectrum(const SeriesView& series, const SpectrumSettings& settings) {
  Spectrum spectrum = by_method(series, settings);
  spectrum.epoch_s = series.duration_s();
  return spectrum;
}

std::pair<std::size_t, std::size_t> Spectrum::bins(const Band& band) const {
  const auto bin = [&](double hz) {
    return std::min(static_cast<std::size_t>(std::round(hz / step_hz)), density.size());
  };
  return {bin(band[0]), bin(band[1])};
}

Value Spectrum::power(const Band& band) const {
  if (density.empty()) return missing("{}", note);
  const double period_s = 1 / band[1];
  if (epoch_s < 10 * period_s - time_slack_s) {
    return missing("a band up to {} Hz needs {:.0f} s and this epoch has {:.1f} s", band[1],
                   std::ceil(10 * period_s - time_slack_s), epoch_s);
  }
  if (segment_s > 0 && segment_s < 2 * period_s) {
    return missing("a band up to {} Hz needs segments of {:.0f} s; raise hrv.spectrum.segment_s", band[1],
                   std::ceil(2 * period_s));
  }
  const auto [first, last] = bins(band);
  const double top_hz = real(density.size()) * step_hz;
  if (first == last)
    return missing(
        "no frequency of the spectrum, which has steps of {:.3g} Hz up to {:.3g} Hz, lies in the band",
        step_hz, top_hz);
  Value total(step_hz * std::accumulate(density.data() + first, density.data() + last, 0.0), note);
  if (band[1] > top_hz + step_hz)
    total.note = fmt::format("the spectrum ends at half the heart rate, {:.3g} Hz, inside the band", top_hz);
  return total;
}

}  // namespace kardia
