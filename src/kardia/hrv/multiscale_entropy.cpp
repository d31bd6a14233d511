// Multiscale entropy (Costa et al. 2002).
#include "kardia/hrv/entropy.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {
namespace {

struct MultiscaleSettings {
  std::size_t scales = 20;
  double tolerance = 0.15;
};

constexpr MeasureInfo mse{"mse_SCALE", "Sample entropy at scale {}", "",
                          "Sample entropy of the means of that many intervals, such as `mse_5`."};
constexpr std::size_t multiscale_dimension = 2;
constexpr std::size_t least_coarse_means = 50;

Numbers coarse_means(NumberSpan lengths, std::size_t scale) {
  Numbers means(lengths.size() / scale);
  for (std::size_t i = 0; i < means.size(); ++i) {
    for (const double length : lengths.subspan(i * scale, scale)) means[i] += length;
    means[i] /= real(scale);
  }
  return means;
}

void add_multiscale_entropy(const HrvInput& input, const MultiscaleSettings& settings, EpochResult& result) {
  const NumberSpan lengths = input.series.length_ms;
  const std::string obstacle = entropy_obstacle(lengths, multiscale_dimension);
  const double radius = settings.tolerance * standard_deviation(lengths);
  const auto at_scale = [&](std::size_t scale) -> Value {
    if (lengths.size() < least_coarse_means * scale)
      return if_enough(lengths.size(), least_coarse_means * scale, "intervals", {});
    if (!obstacle.empty()) return missing("{}", obstacle);
    const double entropy =
        sample_entropy_of(count_template_matches(coarse_means(lengths, scale), multiscale_dimension, radius),
                          entropy_count(input.settings));
    return std::isfinite(entropy)
               ? entropy
               : missing(
                     "no two templates match; lengthen the epoch or raise hrv.multiscale_entropy.tolerance");
  };
  std::vector<Value> values(settings.scales);
  parallel_for(values.size(), [&](std::size_t i) { values[i] = at_scale(i + 1); });
  for (std::size_t i = 0; i < values.size(); ++i) result.add(mse, values[i], std::to_string(i + 1));
}

constexpr Work costa_2002{"Costa et al., 2002",
                          "Costa M, Goldberger AL, Peng CK (2002). Multiscale entropy analysis of complex "
                          "physiologic time series. Physical Review Letters 89:068102."};

void describe_multiscale_entropy(const MultiscaleSettings& settings, MethodsText& text) {
  text.say("Multiscale entropy ({}) used scales 1 to {}, m = 2 and r = {} SD of the original series.",
           text.cite(costa_2002), settings.scales, settings.tolerance);
}

}  // namespace

HrvFamily multiscale_entropy_family() {
  using namespace codec;
  using S = MultiscaleSettings;
  return SwitchedHrvFamily<S>{
      .key = "multiscale_entropy",
      .help = "Sample entropy at longer and longer scales.",
      .settings = {field("scales", &S::scales, whole(1, 100), "The largest scale, in intervals."),
                   field("tolerance", &S::tolerance, above(0, 10),
                         "How far two values may differ and still match, in standard deviations of the "
                         "original intervals. It is the same at every scale.")},
      .measure = add_multiscale_entropy,
      .describe = describe_multiscale_entropy,
      .is_nonlinear = true};
}

}  // namespace kardia
