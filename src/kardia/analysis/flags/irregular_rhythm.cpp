// An epoch whose rhythm looks like atrial fibrillation.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_irregular(const EpochEvidence& found, std::any& /*memo*/) {
  if (!found.is_irregular()) return std::nullopt;
  const double share = std::min(1.0, found.irregular_s / found.recorded_s);
  const bool is_noisy = found.recording.signal && found.recording.signal->is_noisy();
  return Flag{
      .value = share,
      .note = fmt::format("for {:.1f} minutes, or {:.1f}% of the time, the rhythm is irregular, as in atrial "
                          "fibrillation, and no artifact rule makes HRV valid there; this is no diagnosis, "
                          "since many ectopic beats or false detections look alike{}",
                          found.irregular_s / 60, 100 * share,
                          is_noisy ? "; here, noise in the signal is the likelier cause" : ""),
      .place = longest_overlap(found.irregular, found.spans)};
}

}  // namespace

FlagKind irregular_rhythm_flag() {
  return {.concern = {.name = "irregular_rhythm",
                      .title = "Irregular rhythm",
                      .meaning = "The rhythm looks like atrial fibrillation, in which HRV does not measure "
                                 "the nervous system. This is no diagnosis: have the ECG looked at.",
                      .gravity = 65,
                      .place = "the longest irregular stretch",
                      .longest_shown_s = 600},
          .of_epoch = flag_irregular};
}

}  // namespace kardia
