// An epoch whose kept intervals leave much of its time uncovered.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_gaps(const EpochEvidence& found, std::any& /*memo*/) {
  const double share = 1 - found.kept_s / found.span_s;
  // An interval on either edge of an epoch lies outside it, which is no fault of the recording.
  const double edges_s = found.kept > 0 ? 2 * found.kept_s / found.kept : 0;
  if (!(share > 0.1) || found.span_s - found.kept_s <= edges_s) return std::nullopt;
  return Flag{
      .value = share,
      .note = fmt::format("{:.1f}% of the epoch's time has no kept interval: {:.0f} s were not recorded, and "
                          "{:.0f} s were rejected",
                          100 * share, std::max(0.0, found.span_s - found.recorded_s),
                          found.recorded_s - found.kept_s),
      .place = longest_hole(found.recording.beats, found.spans)};
}

}  // namespace

FlagKind gaps_flag() {
  return {.concern = {.name = "gaps",
                      .title = "Gaps",
                      .meaning = "Over 10% of an epoch's time has no kept interval. Decide whether what is "
                                 "left stands for the epoch.",
                      .gravity = 20,
                      .place = "the longest time without a kept interval"},
          .of_epoch = flag_gaps,
          .suits_rates = true};
}

}  // namespace kardia
