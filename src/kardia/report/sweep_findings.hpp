// What each test of a sweep found in each variant, and how far the variants agree.
#pragma once
#include <limits>

#include "kardia/model/table.hpp"

namespace kardia {

// Every combination of the settings' values. The last setting changes fastest.
struct SweepGrid {
  Named<Strings> settings;
  Strings variants;

  // How far apart two variants are that have neighbouring values of this setting, and are otherwise alike.
  std::size_t stride(std::size_t setting) const;
  std::size_t level(std::size_t variant, std::size_t setting) const {
    return variant / stride(setting) % settings[setting].second.size();
  }
  const std::string& value(std::size_t variant, std::size_t setting) const {
    return settings[setting].second[level(variant, setting)];
  }
  // "key=value, key=value"
  std::string describe(std::size_t variant) const;
};

// One test's term in one variant. What the test does not give is NaN.
struct SweepEstimate {
  static constexpr double absent = std::numeric_limits<double>::quiet_NaN();
  double effect = absent, low = absent, high = absent, p = absent, n = absent;
  std::optional<bool> is_significant;
  std::string remark;
};

struct SweepFinding {
  std::string name, test, term;
  std::string effect_name;
  std::string direction;            // such as "young minus old", where the test says it
  std::optional<double> no_effect;  // only for an effect that has a sign
  Strings criteria;                 // of significance, in words
  std::vector<SweepEstimate> estimates;

  std::string title() const;
};

// Over the pairs of variants that differ in one setting alone.
struct SettingInfluence {
  double mean_change = SweepEstimate::absent;
  std::size_t judged_pairs = 0, flipped_pairs = 0;
};

// `statistics` has each variant's table of that name.
std::vector<SweepFinding> sweep_findings(const std::vector<Table>& statistics);
SettingInfluence influence_of(std::size_t setting, const SweepFinding& finding, const SweepGrid& grid);
// On the sign, the significance and the setting that matters most.
Strings sweep_verdicts(const SweepFinding& finding, const SweepGrid& grid);

}  // namespace kardia
