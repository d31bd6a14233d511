#include "kardia/simulate/simulate.hpp"

#include <numbers>
#include <numeric>

#include "kardia/dfa/exponents.hpp"
#include "kardia/numeric/noise.hpp"
#include "kardia/system/parallel.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limit_text.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

constexpr double turn = 2 * std::numbers::pi;

Numbers rescaled(NumberSpan values, double new_mean, double new_sd) {
  Numbers result = centred(values);
  const double scale = new_sd / standard_deviation(result);
  for (double& value : result) value = new_mean + scale * value;
  return result;
}

struct HeartSeries {
  Numbers lengths, phases;
};

// 1/f variation, with breathing that runs in seconds rather than in beats and takes 40% of the variance.
HeartSeries heart_like(const Simulation& simulation) {
  constexpr double breathing_share = 0.4;
  Numbers lengths = rescaled(power_law_noise(simulation.alpha.value_or(1), simulation.beats, simulation.seed),
                             0, std::sqrt(1 - breathing_share));
  const Numbers wander = draw_normal(derive_seed(simulation.seed, "breathing"), simulation.beats);
  double phase = turn * wander.back();
  Numbers phases;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    phases.push_back(phase);
    lengths[i] += std::sqrt(2 * breathing_share) * std::sin(phase);
    phase += turn * simulation.breathing_hz * (simulation.mean_ms + simulation.sd_ms * lengths[i]) / 1000 +
             0.1 * wander[i];
  }
  return {std::move(lengths), std::move(phases)};
}

void check_alpha(const Simulation& simulation) {
  const bool needed = simulation.kind == SeriesKind::fgn || simulation.kind == SeriesKind::power_law;
  if (needed && !simulation.alpha) fail<UsageError>("fgn and power_law need --alpha");
  if (simulation.alpha && !needed && simulation.kind != SeriesKind::heart)
    fail<UsageError>(
        "white, pink and brown have their own exponents; use --alpha with fgn, power_law or heart");
  if (simulation.kind == SeriesKind::fgn &&
      (*simulation.alpha <= 0 || *simulation.alpha == 1 || *simulation.alpha >= 2)) {
    fail<UsageError>("fgn needs an --alpha between 0 and 2 other than 1; use power_law for {}",
                     *simulation.alpha);
  }
}

Numbers raw_series(const Simulation& simulation) {
  switch (simulation.kind) {
    case SeriesKind::heart:
      return heart_like(simulation).lengths;
    case SeriesKind::fgn:
      return FractionalNoise(*simulation.alpha, simulation.beats).draw(simulation.seed);
    case SeriesKind::pink:
    case SeriesKind::power_law:
      return power_law_noise(simulation.alpha.value_or(1), simulation.beats, simulation.seed);
    default:
      break;
  }
  Numbers series = draw_normal(simulation.seed, simulation.beats);
  if (simulation.kind == SeriesKind::brown) std::partial_sum(series.begin(), series.end(), series.begin());
  return series;
}

}  // namespace

Numbers simulate_intervals(const Simulation& simulation) {
  check_alpha(simulation);
  Numbers lengths = rescaled(raw_series(simulation), simulation.mean_ms, simulation.sd_ms);
  double time_s = 0;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    for (const Sine& sine : simulation.sines)
      lengths[i] += sine.amplitude_ms * std::sin(turn * real(i) / sine.period_beats);
    for (const Response& response : simulation.responses) {
      const double since = (time_s - response.onset_s) / 3;
      if (since > 0) lengths[i] += response.amplitude_ms * square(since * std::exp(1 - since));
    }
    if (!(lengths[i] > 0))
      fail<UsageError>("interval {} would be {:.1f} ms; raise --mean, or lower --sd or the amplitudes", i + 1,
                       lengths[i]);
    time_s += lengths[i] / 1000;
  }
  return lengths;
}

Numbers breathing_phases(const Simulation& simulation) { return heart_like(simulation).phases; }

Table exponent_precision(const PrecisionStudy& study, const DfaSettings& settings) {
  Table table({"beats", "measure", "n", "mean", "sd", "note"});
  for (const std::size_t beats : study.lengths) {
    if (real(study.replicates) * fluctuation_cost(beats, ExponentFitter(settings, beats).all_sizes(),
                                                  settings.boxes, settings.order) >
        limits::dfa_operations) {
      fail<UsageError>(
          "{} replicates of {} beats would pass the limit of {} operations; lower --replicates or "
          "--lengths",
          study.replicates, beats, format_limit(limits::dfa_operations));
    }
  }
  for (const std::size_t beats : study.lengths) {
    const ExponentFitter fitter(settings, beats);
    std::optional<FractionalNoise> exact;
    if (study.alpha != 1) exact.emplace(study.alpha, beats);
    std::vector<RunningMoments> moments(settings.ranges.size());
    const auto slopes_of_replicate = [&](std::size_t i) {
      const Seed seed = derive_seed(derive_seed(study.seed, beats), i);
      return fitter.slopes(exact ? exact->draw(seed) : power_law_noise(1, beats, seed));
    };
    parallel_in_order(study.replicates, 1024, slopes_of_replicate,
                      [&](std::size_t /*index*/, const Numbers& slopes) {
                        for (std::size_t range = 0; range < slopes.size(); ++range)
                          if (std::isfinite(slopes[range])) moments[range].add(slopes[range]);
                      });
    for (std::size_t range = 0; range < moments.size(); ++range) {
      table.add_row(real(beats), settings.ranges[range].first, moments[range].count(), moments[range].mean(),
                    moments[range].standard_deviation(), fitter.range(range).problem);
    }
  }
  return table;
}

}  // namespace kardia
