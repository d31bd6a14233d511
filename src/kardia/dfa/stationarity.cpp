#include "kardia/dfa/stationarity.hpp"

#include <bit>
#include <numbers>

#include "kardia/dfa/families.hpp"
#include "kardia/numeric/distributions.hpp"
#include "kardia/numeric/fourier.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo stationarity_p{
    "stationarity_p",
    "Stationarity p",
    "",
    "Priestley-Subba Rao p-value of the intervals. Small means not stationary.",
    false,
    Pooling::none};
constexpr MeasureInfo stationarity_diff_p{"stationarity_diff_p",
                                          "Stationarity p of the differences",
                                          "",
                                          "The same for their successive differences.",
                                          false,
                                          Pooling::none};
constexpr MeasureInfo fractal_model{"fractal_model", "Fit of the fractal model", "",
                                    "1 if either p-value is at least 0.05, else 0."};

constexpr std::size_t taper_count = 5;
constexpr double trigamma_of_taper_count =
    std::numbers::pi * std::numbers::pi / 6 - (1 + 1.0 / 4 + 1.0 / 9 + 1.0 / 16);

// Bins a bandwidth apart, which are nearly independent.
std::vector<std::size_t> tested_bins(std::size_t length) {
  const double width = 2 * real(length) * (taper_count + 1) / real(length + 1);
  std::vector<std::size_t> bins;
  for (auto bin = static_cast<std::size_t>(std::ceil(width / 2));
       length > 0 && real(bin) <= real(length) - width / 2; bin += static_cast<std::size_t>(std::ceil(width)))
    bins.push_back(bin);
  return bins;
}

Value test_stationarity(NumberSpan values) {
  const std::size_t blocks = std::max<std::size_t>(3, std::bit_width(values.size())) - 1;
  const std::size_t length = values.size() / blocks;
  const std::vector<std::size_t> bins = tested_bins(length);
  if (bins.size() < 2) return missing("{} values are too few for the stationarity test", values.size());
  std::vector<Numbers> tapers(taper_count, Numbers(length));
  for (std::size_t k = 0; k < taper_count; ++k)
    for (std::size_t t = 0; t < length; ++t)
      tapers[k][t] = std::sin(std::numbers::pi * real((k + 1) * (t + 1)) / real(length + 1));
  // The between-blocks and interaction sums of squares add up to the scatter about each bin's mean.
  std::vector<Numbers> power_by_bin(bins.size(), Numbers(blocks));
  for (std::size_t block = 0; block < blocks; ++block) {
    const Numbers part = centred(values.subspan(block * length, length));
    for (Numbers tapered : tapers) {
      for (std::size_t t = 0; t < length; ++t) tapered[t] *= part[t];
      const Numbers power = squared_dft(tapered, 2 * length);
      for (std::size_t j = 0; j < bins.size(); ++j) power_by_bin[j][block] += power[bins[j]];
    }
  }
  double scatter = 0;
  for (Numbers& power : power_by_bin) {
    for (double& value : power) value = std::log(value);
    scatter += variance(power) * real(blocks - 1);
  }
  if (!std::isfinite(scatter)) return missing("the intervals do not vary within a block");
  return chi_squared_upper_tail(scatter / trigamma_of_taper_count, real((blocks - 1) * bins.size()));
}

Value either_passes(const Value& series, const Value& steps) {
  if (series.number >= 0.05 || steps.number >= 0.05) return 1;
  if (!series.known() || !steps.known()) return series.known() ? steps : series;
  return 0;
}

void add_stationarity(const DfaInput& input, const NoOptions& /*options*/, EpochResult& result) {
  const Value series = test_stationarity(input.series.length_ms);
  const Value steps = test_stationarity(differences(input.series.length_ms));
  result.add(stationarity_p, series);
  result.add(stationarity_diff_p, steps);
  result.add(fractal_model, either_passes(series, steps));
}

constexpr Work priestley{"Priestley and Subba Rao, 1969",
                         "Priestley MB, Subba Rao T (1969). A test for non-stationarity of time-series. "
                         "Journal of the Royal Statistical Society B 31:140–149."};

void describe_stationarity(const NoOptions& /*options*/, MethodsText& text) {
  text.say("The series and its differences were tested for stationarity ({}; {}).", text.cite(priestley),
           text.cite(tan_2009));
}

}  // namespace

Value fits_fractal_model(NumberSpan values) {
  return either_passes(test_stationarity(values), test_stationarity(differences(values)));
}

DfaFamily stationarity_family() {
  return SwitchedDfaFamily<NoOptions>{.key = "stationarity",
                                      .help =
                                          "Test whether the intervals are steady enough for an exponent to "
                                          "describe them (Priestley and Subba Rao). It adds `fractal_model`.",
                                      .measure = add_stationarity,
                                      .describe = describe_stationarity};
}

}  // namespace kardia
