#include "kardia/hrv/slow_trend.hpp"

#include <numbers>
#include "kardia/hrv/families.hpp"
#include "kardia/hrv/resample.hpp"
#include "kardia/numeric/interpolation.hpp"

namespace kardia {
namespace {

constexpr Work tarvainen{
    "Tarvainen et al., 2002",
    "Tarvainen MP, Ranta-aho PO, Karjalainen PA (2002). An advanced detrending method with application to "
    "HRV analysis. IEEE Transactions on Biomedical Engineering 49:172–175."};

void describe_slow_trend(const HrvSettings& settings, MethodsText& text) {
  if (settings.smoothness_priors)
    text.say("Slow trends were first removed by smoothness priors (λ = {}; {}).",
             settings.smoothness_priors->lambda, text.cite(tarvainen));
}

}  // namespace

Numbers without_slow_trend(const SeriesView& series, const SmoothnessPriorsSettings& settings) {
  constexpr double rate_hz = slow_trend_rate_hz;
  Numbers lengths(series.length_ms.begin(), series.length_ms.end());
  if (series.size() < 3 || resampled_size(series, rate_hz) < 3) return lengths;
  if (resampled_size(series, rate_hz) > real(limits::spectrum_points)) {
    fail("hrv.smoothness_priors would need more than the limit of {} samples; use shorter epochs",
         limits::spectrum_points);
  }
  const Numbers trend = smooth_trend(centred(resample(series, rate_hz)), settings.lambda);
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    const double position = (series.onset_s[i] - series.onset_s[0]) * rate_hz;
    const std::size_t k = std::min(static_cast<std::size_t>(position), trend.size() - 2);
    lengths[i] -= std::lerp(trend[k], trend[k + 1], position - real(k));
  }
  const double shift = mean(series.length_ms) - mean(lengths);
  for (double& length : lengths) length += shift;
  return lengths;
}

double slow_trend_cutoff_hz(const SmoothnessPriorsSettings& settings) {
  return slow_trend_rate_hz / (2 * std::numbers::pi * std::sqrt(settings.lambda));
}

HrvFamily slow_trend_family() {
  using namespace codec;
  using S = SmoothnessPriorsSettings;
  const auto priors =
      object<S>({field("lambda", &S::lambda, number(1, 1e5), "Larger values remove only slower trends.")});
  return {.settings = {field("smoothness_priors", &HrvSettings::smoothness_priors, stage(priors),
                             "Remove the slow trend before all HRV and DFA measures, as Kubios does.")},
          .describe = describe_slow_trend};
}

}  // namespace kardia
