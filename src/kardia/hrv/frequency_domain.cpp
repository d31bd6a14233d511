// Power in bands of the spectrum.
#include <bit>

#include "kardia/hrv/families.hpp"
#include "kardia/hrv/slow_trend.hpp"
#include "kardia/hrv/spectrum.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo band_power{"BAND", "{} power", "ms^2",
                                 "Power in each band of `hrv.bands`, such as `lf`."};
constexpr MeasureInfo band_peak{"BAND_peak", "{} peak", "Hz",
                                "Frequency of the highest density in the band."};
constexpr MeasureInfo total_power{"total_power", "Total power", "ms^2",
                                  "The power in all the bands together. Where they overlap, it counts once."};
constexpr MeasureInfo lf_norm{"lf_norm", "LF / (LF + HF)", "", "LF / (LF + HF)."};
constexpr MeasureInfo hf_norm{"hf_norm", "HF / (LF + HF)", "", "HF / (LF + HF)."};
constexpr MeasureInfo lf_hf{"lf_hf", "LF/HF ratio", "", "LF / HF."};
constexpr MeasureInfo power_law_slope{
    "power_law_slope", "Power-law slope", "",
    "Slope of log density on log frequency from 0.0001 to 0.01 Hz. Needs 6 hours."};

constexpr std::string_view even_spectrum = "even_spectrum";
constexpr std::string_view named_spectrum = "named_spectrum";

Value peak_of(const Spectrum& spectrum, const Band& band, const Value& power) {
  if (!power.known()) return power;
  if (power.number == 0) return missing("the band holds no power");
  return {spectrum.peak_hz(band), power.note};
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
  constexpr int bins_a_decade = 10;
  if (series.duration_s() < power_law_epoch_s - time_slack_s)
    return missing("it needs 6 hours and this epoch has {:.2f}", series.duration_s() / 3600);
  // Segments, models and cut series do not resolve 0.0001 Hz, so those get a periodogram of their own.
  const bool resolves =
      !settings.points && settings.method != SpectrumMethod::ar && settings.method != SpectrumMethod::welch;
  const SpectrumMethod method =
      settings.method == SpectrumMethod::fft ? SpectrumMethod::fft : SpectrumMethod::even;
  const Spectrum own = resolves ? Spectrum{}
                                : estimate_spectrum(series, {.method = method,
                                                             .rate_hz = settings.rate_hz,
                                                             .detrend = settings.detrend,
                                                             .window = settings.window});
  const Spectrum& spectrum = resolves ? chosen : own;
  if (spectrum.density.empty()) return missing("{}", spectrum.note);
  Numbers density(spectrum.density.data(), spectrum.density.data() + spectrum.bins({0, 0.011}).second);
  std::copy(spectrum.slowest_density.begin(), spectrum.slowest_density.end(), density.begin());
  Numbers log_hz;
  Numbers log_density;
  for (int bin = 0; bin < 2 * bins_a_decade; ++bin) {
    const auto [first, last] = spectrum.bins(
        {1e-4 * std::pow(10, real(bin) / bins_a_decade), 1e-4 * std::pow(10, real(bin + 1) / bins_a_decade)});
    if (first == last || first == 0) continue;
    log_hz.push_back(std::log10(spectrum.step_hz * real(first + last - 1) / 2));
    log_density.push_back(std::log10(mean(NumberSpan(density).subspan(first, last - first))));
  }
  return {fit_line(log_hz, log_density).slope, spectrum.warning};
}

// Fine spectra are averaged onto multiples of rate / 2048, so that all subjects share their rows.
Curve thinned(const Spectrum& spectrum, double rate_hz) {
  constexpr double most_rows = 1024;
  const auto group =
      static_cast<std::size_t>(std::max(1.0, std::ceil(rate_hz / 2 / spectrum.step_hz / most_rows - 1e-9)));
  Curve curve{.note = spectrum.note};
  for (Numbers* axis : {&curve.x, &curve.y}) axis->reserve(spectrum.density.size() / group + 1);
  for (std::size_t centre = 0; centre < spectrum.density.size(); centre += group) {
    const std::size_t first = centre - std::min(centre, group / 2);
    const std::size_t last = std::min(centre + (group + 1) / 2, spectrum.density.size());
    curve.x.push_back(real(centre) * spectrum.step_hz);
    curve.y.push_back(group == 1 ? spectrum.density[centre]
                                 : mean(NumberSpan(spectrum.density).subspan(first, last - first)));
  }
  return curve;
}

// The frequencies that lie in any band, if some lie in two.
std::optional<std::vector<Band>> joined_overlaps(const HrvSettings& settings) {
  std::vector<Band> bands;
  for (const auto& [name, band] : settings.bands) bands.push_back(band);
  std::sort(bands.begin(), bands.end());
  std::vector<Band> joined;
  for (const Band& band : bands) {
    if (joined.empty() || band[0] >= joined.back()[1])
      joined.push_back(band);
    else
      joined.back()[1] = std::max(joined.back()[1], band[1]);
  }
  return joined.size() < bands.size() ? std::optional(joined) : std::nullopt;
}

// The edges of a hole scatter each wave over the frequencies near it, and about a quarter lands in the band
// above.
std::string leak_into_hf(const Spectrum& spectrum, const Value& hf, const EpochResult& result) {
  const Value* lf = result.find("lf");
  const double leaked = lf == nullptr ? 0 : lf->number * spectrum.scattered_share / 4;
  return leaked > 0.1 * hf.number
             ? fmt::format("at the holes, up to about {:.0f} ms^2 may have leaked in from the slower band",
                           std::min(leaked, hf.number))
             : "";
}

void add_frequency_domain(const HrvInput& input, EpochResult& result) {
  const SeriesView& series = input.series;
  const HrvSettings& settings = input.settings;
  if (!settings.spectrum) return;
  const Spectrum spectrum = estimate_spectrum(series, *settings.spectrum);
  if (!spectrum.warning.empty()) result.warnings.push_back(spectrum.warning);
  if (!spectrum.density.empty())
    result.methods.push_back(spectrum.method == SpectrumMethod::even ? even_spectrum : named_spectrum);
  const double removed_hz =
      settings.smoothness_priors ? slow_trend_cutoff_hz(*settings.smoothness_priors) : 0;
  Value total(0, spectrum.note);
  for (const auto& [name, band] : settings.bands) {
    Value power = spectrum.power(band);
    if (band[1] < 2 * removed_hz) power.remark(detrended_note);
    if (name == "hf") power.remark(leak_into_hf(spectrum, power, result));
    result.add(band_power, power, name);
    result.add(band_peak, peak_of(spectrum, band, power), name);
    if (!power.known() && total.known()) total = missing("{} is empty: {}", name, power.note);
    total.number += power.number;
  }
  if (const auto joined = total.known() ? joined_overlaps(settings) : std::nullopt) {
    total.number = 0;
    for (const Band& band : *joined) total.number += spectrum.power(band).number;
    total.remark("where the bands overlap, power counts once");
  }
  const auto hf = std::find_if(settings.bands.begin(), settings.bands.end(),
                               [](const auto& band) { return band.first == "hf"; });
  const auto reaches_hf = [&](const auto& band) {
    return band.second[0] < hf->second[0] && band.second[1] >= hf->second[0];
  };
  if (hf != settings.bands.end() && settings.bands.size() > 1 &&
      std::none_of(settings.bands.begin(), settings.bands.end(), reaches_hf))
    total.remark("it leaves out the power just below hf, which lies in no band");
  result.add(total_power, total);
  add_ratios(result);
  Value slope = slope_of_power_law(series, spectrum, *settings.spectrum);
  if (settings.smoothness_priors) slope.remark(detrended_note);
  result.add(power_law_slope, slope);
  if (result.keeps_curves && !spectrum.density.empty())
    result.curves["spectrum"] = thinned(spectrum, settings.spectrum->rate_hz);
}

codec::Codec<SpectrumSettings> declare_spectrum() {
  using namespace codec;
  using S = SpectrumSettings;
  return object<S>({
      field("method", &S::method, choice<SpectrumMethod>({"auto", "even", "fft", "ar", "welch", "lomb"}),
            "The estimator. `auto` is `fft` for an epoch of up to 400 s without a hole over 3 s, and else "
            "`even`. With `points` or `window` and no method, it is `fft`."),
      field("rate_hz", &S::rate_hz, number(0.1, 100),
            "The rate in Hz at which the intervals are resampled. The spectrum ends at half this rate."),
      field("points", &S::points, nullable(whole(16, std::size_t{1} << 22U), "auto"),
            "The length of the transform. Fewer points than samples cut the series short."),
      field("detrend", &S::detrend, choice<Detrend>({"constant", "linear"}),
            "What is subtracted first: the mean (`constant`), or a fitted straight line (`linear`)."),
      field("window", &S::window, choice<Window>({"hanning", "hamming", "blackman", "bartlett", "none"}),
            "The taper. `even` and `lomb` use none."),
      field("ar_order", &S::ar_order, whole(1, 200), "For `ar`: the order of the model."),
      field("segment_s", &S::segment_s, number(1, 1e6), "For `welch`: the length of a segment."),
      field("overlap", &S::overlap, number(0, 0.95), "For `welch`: the share by which segments overlap."),
  });
}

constexpr Work scargle{
    "Scargle, 1982",
    "Scargle JD (1982). Studies in astronomical time series analysis. II. Statistical aspects of "
    "spectral analysis of unevenly spaced data. Astrophysical Journal 263:835–853."};
constexpr Work welch_1967{
    "Welch, 1967",
    "Welch PD (1967). The use of fast Fourier transform for the estimation of power spectra. IEEE "
    "Transactions on Audio and Electroacoustics 15:70–73."};
constexpr Work kay_marple{
    "Kay and Marple, 1981",
    "Kay SM, Marple SL (1981). Spectrum analysis: a modern perspective. Proceedings of the IEEE "
    "69:1380–1419."};

std::string tapered_method(const SpectrumSettings& settings, std::string_view trend, MethodsText& text) {
  std::string method = "the fast Fourier transform";
  if (settings.method == SpectrumMethod::ar)
    method =
        fmt::format("a Burg autoregressive model of order {} ({})", settings.ar_order, text.cite(kay_marple));
  if (settings.method == SpectrumMethod::welch)
    method = fmt::format("averaged periodograms ({} s segments, {} overlap; {})", settings.segment_s,
                         as_percent(settings.overlap), text.cite(welch_1967));
  return fmt::format("{}{}, after removing {} and with {} window", method,
                     settings.points ? fmt::format(" at {} points", *settings.points) : "", trend,
                     phrase_for(settings.window, {"a Hann", "a Hamming", "a Blackman", "a Bartlett", "no"}));
}

void describe_spectrum(const SpectrumSettings& settings, MethodsText& text) {
  const std::string_view trend = phrase_for(settings.detrend, {"the mean", "the linear trend"});
  if (settings.method == SpectrumMethod::lomb)
    return text.say("The spectrum was the Lomb–Scargle periodogram ({}) of the intervals, less {}.",
                    text.cite(scargle), trend);
  const std::string even =
      "a periodogram that weighs every measured second alike, with any holes of over 3 s left out";
  const auto evens = text.uses(even_spectrum);
  const auto others = text.uses(named_spectrum);
  const bool is_all_even = settings.method == SpectrumMethod::even || (others == 0U && evens > 0U);
  text.say("The series was resampled at {} Hz by a cubic spline, and its spectrum estimated by {}.",
           settings.rate_hz, is_all_even ? even : tapered_method(settings, trend, text));
  if (is_all_even || settings.method != SpectrumMethod::automatic || evens == 0U) return;
  text.say("{} over 400 s or had a long hole, and took instead {}.",
           evens && others ? fmt::format("Of the {} spectra, {} came from a stretch that lasted",
                                         *evens + *others, *evens)
                           : "Any other spectrum came from a stretch that lasted",
           even);
  const std::size_t even_epochs = text.uses("even_spectrum of an epoch").value_or(0);
  const std::size_t epochs = even_epochs + text.uses("named_spectrum of an epoch").value_or(0);
  if (epochs > 0 && epochs < evens.value_or(0) + others.value_or(0))
    text.say("Leaving the windows aside, that method gave {} of the {} spectra of whole epochs.", even_epochs,
             epochs);
}

void describe_bands(const HrvSettings& settings, MethodsText& text) {
  if (!settings.spectrum) return;
  if (text.uses(even_spectrum) == 0U && text.uses(named_spectrum) == 0U) return;
  describe_spectrum(*settings.spectrum, text);
  Strings bands;
  for (const auto& [name, band] : settings.bands)
    bands.push_back(
        fmt::format("{} ({}–{} Hz)", replace_all(text.label(name), " power", ""), band[0], band[1]));
  text.say("Power was summed in the band{} {}.", bands.size() > 1 ? "s" : "", listed(bands));
}

void check_bands(const HrvSettings& hrv, const SettingsCheck& context) {
  Problems& problems = context.problems;
  for (const auto& [name, band] : hrv.bands) {
    const Rules rules{problems, "hrv.bands." + name};
    rules.forbid(band[0] >= band[1], "must go from a lower frequency to a higher one");
    rules.forbid(
        hrv.spectrum && band[1] > hrv.spectrum->rate_hz / 2,
        fmt::format("reaches above half of hrv.spectrum.rate_hz; raise that to at least {}", 2 * band[1]));
  }
  if (hrv.spectrum && hrv.bands.empty())
    problems.add("hrv.bands is empty; name a band, or set hrv.spectrum to false");
  if (hrv.spectrum && hrv.spectrum->method == SpectrumMethod::ar && hrv.spectrum->points &&
      *hrv.spectrum->points <= hrv.spectrum->ar_order) {
    problems.add("hrv.spectrum.points must exceed hrv.spectrum.ar_order");
  }
}

}  // namespace

HrvFamily frequency_domain_family() {
  using namespace codec;
  return {.settings = {field("spectrum", &HrvSettings::spectrum, stage(declare_spectrum()),
                             "The power spectrum."),
                       field("bands", &HrvSettings::bands, named(pair(number(0, 50)), 100),
                             "The name of each band, with its edges in Hz. Your list replaces the default "
                             "one, so repeat the bands that you want to keep.")},
          .measure = add_frequency_domain,
          .describe = describe_bands,
          .check = check_bands};
}

}  // namespace kardia
