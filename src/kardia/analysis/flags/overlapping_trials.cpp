// Trials whose baseline lies in the response to the trial before.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_overlapping_trials(const TrialEvidence& trials) {
  if (!(trials.overlapping > trials.all / 4)) return std::nullopt;
  return Flag{
      .value = trials.overlapping / trials.all,
      .note = fmt::format(
          "in {} of the {} trials of pcr {}, the baseline reaches into the response to the trial before; "
          "shorten its end or its start",
          trials.overlapping, trials.all, quote(trials.analysis))};
}

}  // namespace

FlagKind overlapping_trials_flag() {
  return {.concern = {.name = "overlapping_trials",
                      .title = "Overlapping trials",
                      .meaning =
                          "Many baselines lie in the response to the trial before, and so carry some of it.",
                      .gravity = 28},
          .of_trials = flag_overlapping_trials};
}

}  // namespace kardia
