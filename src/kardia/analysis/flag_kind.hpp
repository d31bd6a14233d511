// A reason not to trust a number, declared once in its own file under flags/.
#pragma once
#include <any>

#include "kardia/analysis/flag_places.hpp"
#include "kardia/analysis/recording_analysis.hpp"
#include "kardia/epochs/slices.hpp"
#include "kardia/protocol/plan.hpp"

namespace kardia {

// All the occurrences of one epoch.
struct EpochEvidence {
  const Recording& recording;
  const Protocol& protocol;
  const std::vector<Stretch>& irregular;  // of the whole recording
  std::vector<Stretch> spans;
  std::vector<Slice> slices;  // one for each of the spans
  IntervalRanges ranges;
  double kept = 0, labelled = 0, outside = 0, by_rule = 0, edited = 0;  // counts of intervals
  double kept_s = 0, recorded_s = 0, span_s = 0, irregular_s = 0;

  double rejected() const { return labelled + outside + by_rule + edited; }
  double all() const { return kept + rejected(); }
  bool is_irregular() const { return all() > 0 && (irregular_s / recorded_s >= 0.1 || irregular_s >= 300); }
};

// The trials of one condition of a phasic analysis.
struct TrialEvidence {
  std::string analysis;
  double all = 0, dropped = 0;
  std::string last_reason;
  std::optional<Stretch> last_lost;
  double overlapping = 0;  // those whose baseline reaches into the response to the trial before
};

struct Digest {
  Strings identity;
  double median_ms;
  std::string hash;
};
struct StudyEvidence {
  std::vector<Absence> absences;
  std::vector<Digest> digests;
};
using StudyFindings = std::vector<std::pair<Strings, Flag>>;  // each with the identity of its recording

// How the report lists a kind of flag, or of loss.
struct Concern {
  Phrase name, title, meaning;
  int gravity = 0;                    // the gravest come first; at 0 it is listed only for the record
  std::string_view place;             // what the tachogram marks
  double longest_shown_s = no_value;  // of that place
  bool has_view = true;
};

// It sets at least one of the functions. They leave the flag's name and its condition to the caller.
struct FlagKind {
  Concern concern;
  std::optional<Flag> (*of_recording)(const LoadedRecording&, const Protocol&) = nullptr;
  // `memo` is the flag's own, and lasts from one epoch of a recording to the next.
  std::optional<Flag> (*of_epoch)(const EpochEvidence&, std::any& memo) = nullptr;
  std::optional<Flag> (*of_trials)(const TrialEvidence&) = nullptr;
  std::optional<Flag> (*of_plan)(const RecordingPlan&) = nullptr;
  StudyFindings (*of_study)(const StudyEvidence&) = nullptr;
  bool suits_rates = false;  // it can judge the epochs of a series of heart rates too
};

const std::vector<FlagKind>& flag_kinds();
// "s1 (pre)"
std::string recording_name(const Strings& identity);

}  // namespace kardia
