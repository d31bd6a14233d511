// Asks every kind of flag about one recording.
#pragma once
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {

// Refers to its arguments.
class EpochJudge {
 public:
  EpochJudge(const LoadedRecording& loaded, const Slicer& slicer, const Protocol& protocol);
  void judge(const std::string& condition, const std::vector<TimeSpan>& spans, std::vector<Flag>& flags);

 private:
  const Recording& recording_;
  const Slicer& slicer_;
  const Protocol& protocol_;
  std::vector<Stretch> irregular_;
  std::vector<std::any> memos_;
};

// Each adds to `flags`.
void judge_recording(const LoadedRecording& loaded, const Protocol& protocol, std::vector<Flag>& flags);
void judge_trials(const std::string& condition, const TrialEvidence& trials, std::vector<Flag>& flags);
void judge_plan(const RecordingPlan& plan, std::vector<Flag>& flags);

}  // namespace kardia
