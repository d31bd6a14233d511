// An epoch with too few beats for its variability to be known.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

// Each occurrence is measured by itself, so the shortest counts.
std::optional<Flag> flag_short_epoch(const EpochEvidence& found, std::any& /*memo*/) {
  const Slice* shortest = nullptr;
  for (const Slice& slice : found.slices)
    if (slice.kept > 0 && (slice.kept < 30 || slice.kept_s < 30) &&
        (shortest == nullptr || slice.kept < shortest->kept))
      shortest = &slice;
  if (shortest == nullptr || !(found.protocol.hrv || found.protocol.dfa)) return std::nullopt;
  return Flag{
      .value = real(shortest->kept),
      .note = fmt::format("{} has only {} kept interval(s), in {:.1f} s, so its variability is uncertain",
                          found.slices.size() > 1 ? "its shortest occurrence" : "it", shortest->kept,
                          shortest->kept_s)};
}

}  // namespace

FlagKind short_epoch_flag() {
  return {
      .concern = {.name = "short_epoch",
                  .title = "Short epochs",
                  .meaning =
                      "It has under 30 kept intervals, or under 30 s of them. Its variability is uncertain.",
                  .gravity = 33},
      .of_epoch = flag_short_epoch};
}

}  // namespace kardia
