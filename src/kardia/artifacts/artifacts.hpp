// Deciding which intervals to trust, and what to do with the holes that the others leave.
#pragma once
#include <array>

#include "kardia/model/recording.hpp"

namespace kardia {

enum class ArtifactRule { running_mean, adaptive, none };
enum class ArtifactAction { remove, interpolate, count };

enum class ExclusionScope { epoch, recording };

struct ArtifactSettings {
  ArtifactRule rule = ArtifactRule::running_mean;
  double tolerance = 0.2;
  std::size_t neighbours = 4;
  std::array<double, 2> limits_ms{200, 3000};
  bool labels = true;
  ArtifactAction action = ArtifactAction::remove;
  double min_qualified = 0.85;
  double min_coverage = 0.5;
  ExclusionScope scope = ExclusionScope::epoch;
};

inline constexpr double longest_bridged_hole_s = 5;

// Sets each interval's status. With the stage off, all but gaps are kept.
void reject_artifacts(Beats& beats, const std::optional<ArtifactSettings>& settings);

// The last step of that: the rule judges the intervals that are still kept.
void apply_rule(std::span<const double> length_ms, const ArtifactSettings& settings,
                std::vector<Status>& statuses);

// The kept intervals, and with `interpolate` those that bridge the short holes between them.
Series usable_series(const Beats& beats, ArtifactAction action);

inline bool qualifies(std::size_t kept, std::size_t rejected, const ArtifactSettings& settings) {
  return rejected == 0 ||
         static_cast<double>(kept) / static_cast<double>(kept + rejected) > settings.min_qualified;
}

}  // namespace kardia
