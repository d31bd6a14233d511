// Exponents as ratios of weighted spectral power (Francis et al. 2002).
#include <numbers>

#include "kardia/dfa/exponents.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/hrv/spectrum.hpp"
#include "kardia/numeric/fourier.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo spectral{"RANGE_spectral", "{} from the spectrum", "",
                               "The exponent predicted from the periodogram."};
constexpr MeasureInfo weighted_ratio{
    "RANGE_weighted_ratio", "{}, weighted ratio", "",
    "Mean of 2 LFw / (LFw + HFw) over the range: an index, not an estimate."};
constexpr MeasureInfo alpha1_band_ratio{"alpha1_band_ratio", "α1, band ratio", "", "2 LF / (LF + HF)."};
constexpr MeasureInfo alpha2_band_ratio{"alpha2_band_ratio", "α2, band ratio", "", "2 VLF / (VLF + LF)."};

// Running sums of P f^2 from below and of P / f^2 from above, so that each box size costs two look-ups.
class WeightedPower {
 public:
  explicit WeightedPower(NumberSpan values) : count_(values.size()) {
    const Numbers power = squared_dft(centred(values), count_);
    below_.resize(power.size() + 1);
    above_.resize(power.size() + 1);
    const auto one_sided = [&](std::size_t k) {
      return (2 * k == count_ ? 1 : 2) * power[k] / square(real(count_));
    };
    for (std::size_t k = 1; k < power.size(); ++k) below_[k + 1] = below_[k] + one_sided(k) * square(real(k));
    for (std::size_t k = power.size() - 1; k > 0; --k)
      above_[k] = above_[k + 1] + one_sided(k) / square(real(k));
  }
  double low(std::size_t size) const {
    return square(square(2 * std::numbers::pi)) / 1440 * below_[edge(size)] *
           square(real(size) / real(count_));
  }
  double high(std::size_t size) const { return above_[edge(size)] / 2 / square(real(size) / real(count_)); }

 private:
  std::size_t edge(std::size_t size) const {
    return (count_ + size - 1) / size;
  }  // the first k with k / N >= 1 / n
  std::size_t count_;
  Numbers below_, above_;
};

std::pair<Value, Value> from_periodogram(const WeightedPower& power, const BoxSizes& sizes) {
  Numbers predicted;
  Numbers ratios;
  for (const std::size_t size : sizes) {
    const double total = power.low(size) + power.high(size);
    predicted.push_back(real(size) * std::sqrt(total));
    ratios.push_back(2 * power.low(size) / total);
  }
  const Value slope = fit_exponent(sizes, predicted).slope;
  return {slope, slope.known() ? mean(ratios) : slope};
}

Value band_ratio(const Spectrum& spectrum, const HrvSettings& hrv, std::string_view slow_name,
                 std::string_view fast_name) {
  const auto power = [&](std::string_view wanted) {
    for (const auto& [name, band] : hrv.bands)
      if (name == wanted) return spectrum.power(band);
    return missing("hrv.bands has no band {}", quote(wanted));
  };
  const Value slow = power(slow_name);
  const Value fast = power(fast_name);
  if (!slow.known() || !fast.known()) return slow.known() ? fast : slow;
  return {2 * slow.number / (slow.number + fast.number), fast.note};
}

void add_spectral_exponents(const DfaInput& input, const NoOptions& /*options*/, EpochResult& result) {
  const ExponentFitter fitter(input.settings, input.series.size());
  std::optional<WeightedPower> power;
  if (!fitter.all_sizes().empty()) power.emplace(input.series.length_ms);
  for (std::size_t i = 0; i < input.settings.ranges.size(); ++i) {
    const ResolvedRange& range = fitter.range(i);
    const Value none(no_value, range.problem);
    const auto [slope, ratio] =
        range.sizes.empty() ? std::pair(none, none) : from_periodogram(*power, range.sizes);
    result.add(spectral, slope, input.settings.ranges[i].first);
    result.add(weighted_ratio, ratio, input.settings.ranges[i].first);
  }
  const Spectrum spectrum = estimate_spectrum(input.series, input.hrv.spectrum.value_or(SpectrumSettings{}));
  result.add(alpha1_band_ratio, band_ratio(spectrum, input.hrv, "lf", "hf"));
  result.add(alpha2_band_ratio, band_ratio(spectrum, input.hrv, "vlf", "lf"));
}

constexpr Work francis{
    "Francis et al., 2002",
    "Francis DP, Willson K, Georgiadou P, et al. (2002). Physiological basis of fractal complexity "
    "properties of heart rate variability in man. Journal of Physiology 542:619–629."};

void describe_spectral_exponents(const NoOptions& /*options*/, MethodsText& text) {
  text.say("Exponents were also derived from the frequency-weighted spectrum ({}).", text.cite(francis));
}

}  // namespace

DfaFamily spectral_exponents_family() {
  return SwitchedDfaFamily<NoOptions>{.key = "from_spectrum",
                                      .help =
                                          "Also predict each exponent from the power spectrum, to see "
                                          "whether DFA says more than the spectrum does.",
                                      .measure = add_spectral_exponents,
                                      .describe = describe_spectral_exponents};
}

}  // namespace kardia
