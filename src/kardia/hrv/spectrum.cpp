#include "kardia/hrv/spectrum.hpp"

#include <bit>
#include <numbers>
#include <numeric>

#include "kardia/hrv/live_signal.hpp"
#include "kardia/hrv/resample.hpp"
#include "kardia/numeric/burg.hpp"
#include "kardia/numeric/fourier.hpp"
#include "kardia/numeric/gaussian_filter.hpp"
#include "kardia/text/limits.hpp"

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

std::size_t hop_of(std::size_t length, const SpectrumSettings& settings) {
  return std::max<std::size_t>(1, length - static_cast<std::size_t>(real(length) * settings.overlap + 1e-9));
}

// The mean periodogram of segments of `length` samples. One segment of them all is the plain FFT method.
Spectrum by_segments(NumberSpan samples, std::size_t length, const SpectrumSettings& settings) {
  const std::size_t points = settings.points.value_or(std::bit_ceil(length));
  const std::size_t hop = hop_of(length, settings);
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

constexpr double slowest_sigma_s = 4000;
constexpr double slow_from_hz = 0.0033;
constexpr double slow_sigma_s = 120;
constexpr double fast_from_hz = 0.04;
constexpr double fast_sigma_s = 10;

// Every live second counts alike. Each faster part of the spectrum comes from a signal without the slower.
Spectrum by_even_weights(const SeriesView& series, const SpectrumSettings& settings) {
  const LiveSignal signal(series, settings.rate_hz);
  const double weight_squares = sum_of_squares(signal.weights());
  if (weight_squares < 1) return {.note = "no stretch between the holes is long enough for a spectrum"};
  const std::size_t size = signal.weights().size();
  const std::size_t points = settings.points >= size ? *settings.points : std::bit_ceil(size);
  Spectrum spectrum{squared_dft(signal.about_moving_mean(fast_sigma_s), points),
                    settings.rate_hz / real(points)};
  Numbers& density = spectrum.density;
  density.resize((points + 1) / 2);
  const auto first_bin = [&](double hz) {
    return std::min(density.size(),
                    static_cast<std::size_t>(std::max(1.0, std::ceil(hz / spectrum.step_hz))));
  };
  const auto undo_filter = [&](double sigma_s, std::size_t first, std::size_t last) {
    const auto exponent = [&](std::size_t k) {
      return 2 * square(std::numbers::pi * real(k) * spectrum.step_hz * sigma_s);
    };
    for (std::size_t k = first; k < last && exponent(k) <= 40; ++k)
      density[k] /= square(1 - std::exp(-exponent(k)));
  };
  const auto fill_below = [&](std::size_t bins, const Numbers& samples) {
    const Numbers power = slow_squared_dft(samples, points, bins);
    std::copy(power.begin(), power.end(), density.begin());
  };
  undo_filter(fast_sigma_s, first_bin(fast_from_hz), density.size());
  fill_below(first_bin(fast_from_hz), signal.about_moving_mean(slow_sigma_s));
  undo_filter(slow_sigma_s, first_bin(slow_from_hz), first_bin(fast_from_hz));
  const double scale = 2 / (settings.rate_hz * weight_squares);
  if (series.duration_s() >= power_law_epoch_s - time_slack_s) {
    fill_below(first_bin(slow_from_hz), signal.about_moving_mean(slowest_sigma_s));
    undo_filter(slowest_sigma_s, 1, first_bin(slow_from_hz));
    for (std::size_t k = 0; k < first_bin(slow_from_hz); ++k)
      spectrum.slowest_density.push_back(scale * density[k]);
  }
  fill_below(first_bin(slow_from_hz),
             settings.detrend == Detrend::linear ? signal.about_line() : signal.about_mean());
  for (double& value : density) value *= scale;
  return spectrum;
}

constexpr double longest_window_s = 400;

struct Holes {
  double all_s = 0, long_s = 0, long_count = 0;
};

Holes holes_in(const SeriesView& series) {
  Holes holes;
  for (std::size_t i = series.next_after_hole(0); i < series.size(); i = series.next_after_hole(i)) {
    const double hole_s = series.onset_s[i] - series.end_s[i - 1];
    holes.all_s += hole_s;
    if (!is_long_hole_after(series, i - 1)) continue;
    holes.long_s += hole_s;
    ++holes.long_count;
  }
  return holes;
}

std::size_t welch_length(double samples, const SpectrumSettings& settings) {
  return static_cast<std::size_t>(
      std::clamp(std::round(settings.segment_s * settings.rate_hz), 4.0, samples));
}

// Empty if a method that the protocol names does describe the whole epoch.
std::string doubt_about(const SeriesView& series, const Holes& holes, const SpectrumSettings& settings) {
  const double epoch_s = series.end_s.back() - series.onset_s.front();
  const auto percent = [&](double seconds) { return 100 * seconds / epoch_s; };
  Strings doubts;
  double window_s = epoch_s;
  double unused_s = 0;
  if (settings.method == SpectrumMethod::lomb) {
    if (percent(holes.all_s) > 5)
      doubts.push_back(fmt::format("{:.0f}% of the epoch is missing, so slow power leaks into the fast bands",
                                   percent(holes.all_s)));
  } else if (settings.method != SpectrumMethod::even) {
    if (settings.method == SpectrumMethod::welch) {
      const double samples = resampled_size(series, settings.rate_hz);
      const std::size_t length = welch_length(samples, settings);
      window_s = real(length) / settings.rate_hz;
      unused_s =
          real((static_cast<std::size_t>(samples) - length) % hop_of(length, settings)) / settings.rate_hz;
    }
    if (percent(holes.all_s + unused_s) > 10) {
      if (percent(holes.all_s) >= 0.5)
        doubts.push_back(fmt::format("{:.0f}% of the epoch is drawn in across holes", percent(holes.all_s)));
      if (percent(unused_s) >= 0.5)
        doubts.push_back(
            fmt::format("the last {:.0f}% of the epoch fills no segment and is left out", percent(unused_s)));
    }
    if (window_s > longest_window_s + time_slack_s && settings.window != Window::none)
      doubts.push_back(fmt::format("one window spans {:.0f} s and nearly ignores its ends", window_s));
  }
  return doubts.empty()
             ? ""
             : join(doubts, ", and ") + R"(; hrv.spectrum.method "auto" counts every measured second alike)";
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
  if (settings.method == SpectrumMethod::even) return by_even_weights(series, settings);
  if (settings.method == SpectrumMethod::lomb)
    return by_lomb(series, static_cast<std::size_t>(size), settings);
  const Numbers samples = resample(series, settings.rate_hz);
  if (settings.method == SpectrumMethod::ar) return by_burg(samples, settings);
  if (settings.method == SpectrumMethod::fft) return by_segments(samples, samples.size(), settings);
  Spectrum spectrum = by_segments(samples, welch_length(size, settings), settings);
  spectrum.segment_s = settings.segment_s;
  return spectrum;
}

}  // namespace

Spectrum estimate_spectrum(const SeriesView& series, const SpectrumSettings& settings) {
  const Holes holes = holes_in(series);
  SpectrumSettings chosen = settings;
  if (settings.method == SpectrumMethod::automatic)
    chosen.method = holes.long_s > 0 || series.duration_s() > longest_window_s + time_slack_s
                        ? SpectrumMethod::even
                        : SpectrumMethod::fft;
  Spectrum spectrum = by_method(series, chosen);
  spectrum.epoch_s = series.duration_s() - (chosen.method == SpectrumMethod::even ? holes.long_s : 0);
  spectrum.method = chosen.method;
  // A hole scatters as much as its two tapered edges do, however long it is.
  if (chosen.method == SpectrumMethod::even)
    spectrum.scattered_share = std::min(1.0, 9 * holes.long_count / spectrum.epoch_s);
  spectrum.has_exact_edges = chosen.method != SpectrumMethod::fft && chosen.method != SpectrumMethod::ar;
  if (settings.method != SpectrumMethod::automatic && !spectrum.density.empty())
    spectrum.warning = doubt_about(series, holes, settings);
  if (!spectrum.warning.empty()) spectrum.note += (spectrum.note.empty() ? "" : "; ") + spectrum.warning;
  return spectrum;
}

Spectrum estimate_smooth_spectrum(const SeriesView& series, const SpectrumSettings& settings) {
  Spectrum spectrum = by_method(series, settings);
  const Holes holes = holes_in(series);
  if (holes.long_s > 0 && !spectrum.density.empty()) {
    const Numbers samples = LiveSignal(series, settings.rate_hz).about_moving_mean(10);
    spectrum.density = by_segments(samples, welch_length(real(samples.size()), settings), settings).density;
  }
  spectrum.epoch_s = series.duration_s() - holes.long_s;
  return spectrum;
}

double Spectrum::peak_hz(const Band& band) const {
  auto [first, last] = bins(band);
  if (has_exact_edges) {
    first = static_cast<std::size_t>(std::ceil(band[0] / step_hz - 1e-9));
    last = std::min(density.size(), static_cast<std::size_t>(band[1] / step_hz + 1e-9) + 1);
    if (first >= last) return (band[0] + band[1]) / 2;
  }
  const double highest = extremes(NumberSpan(density).subspan(first, last - first)).second;
  return real(std::find(density.data() + first, density.data() + last, highest) - density.data()) * step_hz;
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
  if (has_exact_edges ? first == density.size() : first == last)
    return missing(
        "no frequency of the spectrum, which has steps of {:.3g} Hz up to {:.3g} Hz, lies in the band",
        step_hz, top_hz);
  Value total(step_hz * sum_of(NumberSpan(density).subspan(first, last - first)), note);
  if (has_exact_edges) {
    // Bin k reaches from k - 1/2 to k + 1/2 steps. Each edge lies in the bin that it was rounded to.
    total.number -= density[first] * (band[0] - (real(first) - 0.5) * step_hz);
    if (last < density.size()) total.number += density[last] * (band[1] - (real(last) - 0.5) * step_hz);
  }
  if (band[1] > top_hz + step_hz)
    total.note = fmt::format("the spectrum ends at half the heart rate, {:.3g} Hz, inside the band", top_hz);
  return total;
}

}  // namespace kardia
