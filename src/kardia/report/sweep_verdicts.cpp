// Says how far the variants agree on a finding.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kardia/report/sweep_findings.hpp"

namespace kardia {
namespace {

template <class Test>
std::size_t count_estimates(const SweepFinding& finding, const Test& test) {
  return static_cast<std::size_t>(std::count_if(finding.estimates.begin(), finding.estimates.end(), test));
}

std::string verdict_on_sign(const SweepFinding& finding) {
  const std::size_t all = finding.estimates.size();
  const std::size_t empty = count_estimates(finding, [](const auto& one) { return std::isnan(one.effect); });
  if (empty == all) return "No variant gives an effect.";
  const std::string lacking = empty > 0 ? fmt::format(" It has no value in {} of {}.", empty, all) : "";
  if (!finding.no_effect) return fmt::format("The effect, {}, has no sign.{}", finding.effect_name, lacking);
  const double none = *finding.no_effect;
  return fmt::format("The effect, {}, is above {} in {} of {} variants, and below in {}.{}",
                     finding.effect_name, none,
                     count_estimates(finding, [&](const auto& one) { return one.effect > none; }), all,
                     count_estimates(finding, [&](const auto& one) { return one.effect < none; }), lacking);
}

std::string verdict_on_significance(const SweepFinding& finding) {
  const std::size_t all = finding.estimates.size();
  const std::size_t unjudged = count_estimates(finding, [](const auto& one) { return !one.is_significant; });
  if (unjudged == all) return "No variant gives a p-value.";
  return fmt::format(
      "It is significant ({}) in {} of {}{}.", join(finding.criteria, ", or "),
      count_estimates(finding, [](const auto& one) { return one.is_significant.value_or(false); }), all,
      unjudged > 0 ? fmt::format(", and cannot be judged in {}", unjudged) : "");
}

// The settings with the highest score, if that is above zero.
Strings leading_settings(const std::vector<double>& scores, const SweepGrid& grid, double& highest) {
  highest = 0;
  for (const double score : scores) highest = std::fmax(highest, score);
  Strings keys;
  for (std::size_t s = 0; s < scores.size(); ++s)
    if (highest > 0 && scores[s] >= highest * (1 - 1e-9)) keys.push_back(grid.settings[s].first);
  return keys;
}

std::string verdict_on_settings(const SweepFinding& finding, const SweepGrid& grid) {
  std::vector<double> changes, flips;
  for (std::size_t s = 0; s < grid.settings.size(); ++s) {
    const SettingInfluence influence = influence_of(s, finding, grid);
    changes.push_back(influence.mean_change);
    flips.push_back(static_cast<double>(influence.flipped_pairs) /
                    static_cast<double>(std::max<std::size_t>(1, influence.judged_pairs)));
  }
  const auto lead = [](const Strings& keys) {
    return join(keys, " and ") +
           (keys.size() > 1 ? " matter most: changing one alone" : " matters most: changing it alone");
  };
  double highest = 0;
  if (const Strings keys = leading_settings(changes, grid, highest); !keys.empty())
    return fmt::format("{} moves the effect by {:.3g} on average.", lead(keys), highest);
  if (const Strings keys = leading_settings(flips, grid, highest); !keys.empty())
    return fmt::format("{} changes the significance in {:.3g}% of cases.", lead(keys), 100 * highest);
  if (std::all_of(changes.begin(), changes.end(), [](double change) { return std::isnan(change); }))
    return "Too few variants have a value to compare the settings.";
  return "No setting changes its value.";
}

}  // namespace

SettingInfluence influence_of(std::size_t setting, const SweepFinding& finding, const SweepGrid& grid) {
  SettingInfluence influence;
  const std::size_t stride = grid.stride(setting);
  double sum = 0, count = 0;
  for (std::size_t variant = 0; variant < finding.estimates.size(); ++variant) {
    const SweepEstimate& one = finding.estimates[variant];
    for (std::size_t steps = grid.level(variant, setting); steps > 0; --steps) {
      const SweepEstimate& other = finding.estimates[variant - steps * stride];
      if (const double change = std::abs(one.effect - other.effect); !std::isnan(change)) {
        sum += change;
        ++count;
      }
      if (!one.is_significant || !other.is_significant) continue;
      ++influence.judged_pairs;
      if (one.is_significant != other.is_significant) ++influence.flipped_pairs;
    }
  }
  if (count > 0) influence.mean_change = sum / count;
  return influence;
}

Strings sweep_verdicts(const SweepFinding& finding, const SweepGrid& grid) {
  Strings verdicts{verdict_on_sign(finding), verdict_on_significance(finding),
                   verdict_on_settings(finding, grid)};
  double least = HUGE_VAL;
  double most = 0;
  for (const SweepEstimate& estimate : finding.estimates) {
    least = std::fmin(least, estimate.n);
    most = std::fmax(most, estimate.n);
  }
  if (least < most)
    verdicts.push_back(
        fmt::format("The variants differ in their subjects: n runs from {} to {}.", least, most));
  return verdicts;
}

}  // namespace kardia
