#include "kardia/analysis/flags.hpp"

#include "kardia/artifacts/irregular_rhythm.hpp"
#include "kardia/settings/registration.hpp"

namespace kardia {
namespace {

// Two analyses may lose the trials of one condition. A condition has one row, with the larger value.
void add_flag(std::optional<Flag> flag, const FlagKind& kind, const std::string& condition,
              std::vector<Flag>& flags) {
  if (!flag) return;
  flag->name = kind.concern.name;
  flag->condition = condition;
  const auto twin = std::find_if(flags.begin(), flags.end(), [&](const Flag& other) {
    return other.name == flag->name && other.condition == condition;
  });
  if (twin == flags.end()) return flags.push_back(std::move(*flag));
  twin->value = std::max(twin->value, flag->value);
  twin->note += "; " + flag->note;
}

void count_run(Status status, NumberSpan lengths_ms, EpochEvidence& found) {
  if (status == Status::gap) return;
  const double count = real(lengths_ms.size());
  const double seconds = mean(lengths_ms) * count / 1000;
  found.recorded_s += seconds;
  if (status == Status::kept) found.kept_s += seconds;
  if (status == Status::kept) found.kept += count;
  if (status == Status::abnormal_label) found.labelled += count;
  if (status == Status::outside_limits) found.outside += count;
  if (status == Status::irregular) found.by_rule += count;
  if (status == Status::edited) found.edited += count;
}

}  // namespace

// A new flag is registered here, one a line. The order is that of the rows.
const std::vector<FlagKind>& flag_kinds() {
  static const std::vector<FlagKind> all{
      // clang-format off
      KARDIA_REGISTER(FlagKind, missing_recording_flag),
      KARDIA_REGISTER(FlagKind, duplicate_recording_flag),
      KARDIA_REGISTER(FlagKind, noisy_signal_flag),
      KARDIA_REGISTER(FlagKind, events_outside_flag),
      KARDIA_REGISTER(FlagKind, similar_codes_flag),
      KARDIA_REGISTER(FlagKind, rejected_flag),
      KARDIA_REGISTER(FlagKind, rule_sensitive_flag),
      KARDIA_REGISTER(FlagKind, gaps_flag),
      KARDIA_REGISTER(FlagKind, irregular_rhythm_flag),
      KARDIA_REGISTER(FlagKind, unusual_rate_flag),
      KARDIA_REGISTER(FlagKind, short_epoch_flag),
      KARDIA_REGISTER(FlagKind, breathing_outside_band_flag),
      KARDIA_REGISTER(FlagKind, few_trials_flag),
      KARDIA_REGISTER(FlagKind, overlapping_trials_flag),
      KARDIA_REGISTER(FlagKind, edited_flag),
      // clang-format on
  };
  return all;
}

EpochJudge::EpochJudge(const LoadedRecording& loaded, const Slicer& slicer, const Protocol& protocol)
    : recording_(loaded.recording),
      slicer_(slicer),
      protocol_(protocol),
      irregular_(irregular_stretches(recording_.beats)),
      memos_(flag_kinds().size()) {}

void EpochJudge::judge(const std::string& condition, const std::vector<TimeSpan>& spans,
                       std::vector<Flag>& flags) {
  const Beats& beats = recording_.beats;
  EpochEvidence found{.recording = recording_, .protocol = protocol_, .irregular = irregular_};
  std::vector<TimeSpan> parts;
  for (const TimeSpan& span : spans) {
    found.slices.push_back(slicer_.slice(span));
    parts.insert(parts.end(), parts_of(span).begin(), parts_of(span).end());
  }
  for (const TimeSpan& span : parts) {
    const auto [first, last] = found.ranges.emplace_back(slicer_.intervals_in(span));
    for_each_run(beats.status, first, last, [&](Status status, std::size_t from, std::size_t to) {
      count_run(status, NumberSpan(beats.length_ms).subspan(from, to - from), found);
    });
    found.spans.push_back({span.start_s, span.end_s});
    found.span_s += span.end_s - span.start_s;
    for (const Stretch& stretch : irregular_)
      found.irregular_s +=
          std::max(0.0, std::min(span.end_s, stretch.end_s) - std::max(span.start_s, stretch.start_s));
  }
  if (beats.are_rates) {
    found.kept_s = 0;
    for (const Slice& slice : found.slices) found.kept_s += slice.kept_s;
    found.recorded_s = found.kept_s;
  }
  for (std::size_t i = 0; i < memos_.size(); ++i)
    if (const FlagKind& kind = flag_kinds()[i];
        kind.of_epoch != nullptr && (!beats.are_rates || kind.suits_rates))
      add_flag(kind.of_epoch(found, memos_[i]), kind, condition, flags);
}

void judge_recording(const LoadedRecording& loaded, const Protocol& protocol, std::vector<Flag>& flags) {
  for (const FlagKind& kind : flag_kinds())
    if (kind.of_recording != nullptr) add_flag(kind.of_recording(loaded, protocol), kind, "", flags);
}

void judge_trials(const std::string& condition, const TrialEvidence& trials, std::vector<Flag>& flags) {
  for (const FlagKind& kind : flag_kinds())
    if (kind.of_trials != nullptr) add_flag(kind.of_trials(trials), kind, condition, flags);
}

void judge_plan(const RecordingPlan& plan, std::vector<Flag>& flags) {
  for (const FlagKind& kind : flag_kinds())
    if (kind.of_plan != nullptr) add_flag(kind.of_plan(plan), kind, "", flags);
}

}  // namespace kardia
