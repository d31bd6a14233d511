// An epoch of which much was rejected.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_rejected(const EpochEvidence& found, std::any& /*memo*/) {
  const double share = found.rejected() / found.all();
  if (!found.protocol.artifacts || !(share > 0.05)) return std::nullopt;
  const ArtifactSettings& settings = *found.protocol.artifacts;
  const Beats& beats = found.recording.beats;
  Strings causes;
  const auto add = [&](double count, const std::string& cause) {
    if (count > 0) causes.push_back(fmt::format("{} {}", count, cause));
  };
  add(found.labelled, "for their labels or flags");
  add(found.outside,
      fmt::format("outside artifacts.limits_ms, {} to {}", settings.limits_ms[0], settings.limits_ms[1]));
  add(found.by_rule, "by the rule");
  add(found.edited, "by edits");
  const bool may_be_animal = found.outside > 0.3 * found.all();
  return Flag{.value = share,
              .note = fmt::format(
                  "{:.1f}% of the intervals were rejected: {}{}", 100 * share, join(causes, "; "),
                  may_be_animal ? "; other species need other limits, which signal.species brings" : ""),
              .place = densest_faults(beats, found.ranges, [&](std::size_t i) {
                return beats.status[i] != Status::kept && beats.status[i] != Status::gap;
              })};
}

}  // namespace

FlagKind rejected_flag() {
  return {.concern = {.name = "rejected",
                      .title = "Many rejected intervals",
                      .meaning = "Over 5% of an epoch's intervals were rejected. Look at the tachogram.",
                      .gravity = 25,
                      .place = "the stretch with most rejected intervals"},
          .of_epoch = flag_rejected};
}

}  // namespace kardia
