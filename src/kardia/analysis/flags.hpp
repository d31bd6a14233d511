// Reasons not to trust a number, judged for each epoch.
#pragma once
#include "kardia/analysis/recording_analysis.hpp"
#include "kardia/artifacts/irregular_rhythm.hpp"

namespace kardia {

// Refers to its arguments.
class EpochJudge {
 public:
  EpochJudge(const LoadedRecording& loaded, const Slicer& slicer, const Protocol& protocol);
  std::vector<Flag> judge(const std::string& condition, const std::vector<TimeSpan>& spans) const;

 private:
  const Beats& beats_;
  const Slicer& slicer_;
  const Protocol& protocol_;
  std::vector<Stretch> irregular_;
  bool is_noisy_;
  std::vector<Status> by_other_rule_;  // empty if no rule is on
};

// Those of the signal and the events, which hold for the whole recording.
std::vector<Flag> judge_recording(const LoadedRecording& loaded, const Protocol& protocol);

}  // namespace kardia
