#include <bit>

#include "kardia/hrv/hrv.hpp"
#include "kardia/hrv/spectrum.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo band_power{"BAND", "ms^2", "Power in each band of `hrv.bands`, such as `lf`."};
constexpr MeasureInfo band_peak{"BAND_peak", "Hz", "Frequency of the highest density in the band."};
constexpr MeasureInfo total_power{"total_power", "ms^2", "Sum of the bands."};
constexpr MeasureInfo lf_norm{"lf_norm", "", "LF / (LF + HF)."};
constexpr MeasureInfo hf_norm{"hf_norm", "", "HF / (LF + HF)."};
constexpr MeasureInfo lf_hf{"lf_hf", "", "LF / HF."};
constexpr MeasureInfo power_law_slope{
    "power_law_slope", "", "Slope of log density on log frequency from 0.0001 to 0.01 Hz. Needs 6 hours."};

Value peak_of(const Spectrum& spectrum, const Band& band, const Value& power) {
  if (!power.known()) return power;
  if (power.number == 0) return missing("the band holds no power");
  const auto [first, last] = spectrum.bins(band);
  const double* density = spectrum.density.data();
  return {real(std::max_element(density + first, density + last) - density) * spectrum.step_hz, power.note};
}

void add_ratios(EpochResult& result) {
  if (result.find("lf") == nullptr || result.find("hf") == nullptr) return;
  const Value lf = *result.find("lf");
  const Value hf = *result.find("hf");
  const auto ratio = [&](double above, double below) -> Value {
    if (!lf.known() || !hf.known()) return lf.known() ? hf : lf;
    return below > 0 ? Value(above / below, hf.note) : missing("the bands hold no power");
  };
  result.add(lf_norm, ratio(lf.number, lf.number + hf.number));
  result.add(hf_norm, ratio(hf.number, lf.number + hf.number));
  result.add(lf_hf, ratio(lf.number, hf.number));
}

Value slope_of_power_law(const SeriesView& series, const Spectrum& chosen, const SpectrumSettings& settings) {
  constexpr double needed_s = 6 * 3600;
  constexpr int bins_a_decade = 10;
  if (series.duration_s() < needed_s - time_slack_s)
    return missing("it needs 6 hours and this epoch has {:.2f}", series.duration_s() / 3600);
  // Segments, models and cut series do not resolve 0.0001 Hz, so those get a periodogram of their own.
  const bool resolves =
      !settings.points && (settings.method == SpectrumMethod::fft || settings.method == SpectrumMethod::lomb);
  const Spectrum own = resolves ? Spectrum{}
                                : estimate_spectrum(series, {.rate_hz = settings.rate_hz,
                                                             .detrend = settings.detrend,
                                                             .window = settings.window});
  const Spectrum& spectrum = resolves ? chosen : own;
  if (spectrum.density.empty()) return missing("{}", spectrum.note);
  Numbers log_hz;
  Numbers log_density;
  for (int bin = 0; bin < 2 * bins_a_decade; ++bin) {
    const auto [first, last] = spectrum.bins(
        {1e-4 * std::pow(10, real(bin) / bins_a_decade), 1e-4 * std::pow(10, real(bin + 1) / bins_a_decade)});
    if (first == last || first == 0) continue;
    log_hz.push_back(std::log10(spectrum.step_hz * real(first + last - 1) / 2));
    log_density.push_back(std::log10(mean(NumberSpan(spectrum.density).subspan(first, last - first))));
  }
  return fit_line(log_hz, log_density).slope;
}

// Fine spectra are averaged onto multiples of rate / 2048, so that all subjects share their rows.
Curve thinned(const Spectrum& spectrum, double rate_hz) {
  constexpr double most_rows = 1024;
  const auto group =
      static_cast<std::size_t>(std::max(1.0, std::ceil(rate_hz / 2 / spectrum.step_hz / most_rows - 1e-9)));
  Curve curve{.note = spectrum.note};
  for (std::size_t centre = 0; centre < spectrum.density.size(); centre += group) {
    const std::size_t first = centre - std::min(centre, group / 2);
    const std::size_t last = std::min(centre + (group + 1) / 2, spectrum.density.size());
    curve.x.push_back(real(centre) * spectrum.step_hz);
    curve.y.push_back(group == 1 ? spectrum.density[centre]
                                 : mean(NumberSpan(spectrum.density).subspan(first, last - first)));
  }
  return curve;
}

}  // namespace

void add_frequency_domain(const SeriesView& series, const HrvSettings& settings, EpochResult& result) {
  if (!settings.spectrum) return;
  const Spectrum spectrum = estimate_spectrum(series, *settings.spectrum);
  Value total(0, spectrum.note);
  for (const auto& [name, band] : settings.bands) {
    const Value power = spectrum.power(band);
    result.add(band_power, power, name);
    result.add(band_peak, peak_of(spectrum, band, power), name);
    if (!power.known() && total.known()) total = missing("{} is empty: {}", name, power.note);
    total.number += power.number;
  }
  result.add(total_power, total);
  add_ratios(result);
  result.add(power_law_slope, slope_of_power_law(series, spectrum, *settings.spectrum));
  if (result.keeps_curves && !spectrum.density.empty())
    result.spectrum = thinned(spectrum, settings.spectrum->rate_hz);
}

}  // namespace kardia
