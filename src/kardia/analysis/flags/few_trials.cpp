// A condition that lost many of its trials.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_few_trials(const TrialEvidence& trials) {
  if (!(trials.dropped > trials.all / 4)) return std::nullopt;
  return Flag{.value = trials.dropped / trials.all,
              .note = fmt::format("pcr {} lost {} of its {} trials, the last since {}",
                                  quote(trials.analysis), trials.dropped, trials.all, trials.last_reason),
              .place = trials.last_lost};
}

}  // namespace

FlagKind few_trials_flag() {
  return {
      .concern = {.name = "few_trials",
                  .title = "Many dropped trials",
                  .meaning = "A condition lost over a quarter of its trials, so its average is less certain.",
                  .gravity = 30,
                  .place = "the last trial that was lost"},
      .of_trials = flag_few_trials};
}

}  // namespace kardia
