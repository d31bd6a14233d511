// An epoch whose RMSSD depends on the choice of artifact rule.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

// The occurrences that would give values, or all if none would.
IntervalRanges qualified_under(const std::vector<Status>& status, const IntervalRanges& ranges,
                               const ArtifactSettings& settings) {
  IntervalRanges qualified;
  for (const auto& [first, last] : ranges) {
    const auto kept = static_cast<std::size_t>(
        ranges.size() > 1 ? std::count(status.data() + first, status.data() + last, Status::kept) : 0);
    if (kept > 0 && qualifies(kept, last - first - kept, settings)) qualified.emplace_back(first, last);
  }
  return qualified.empty() ? ranges : qualified;
}

double rmssd_under(const std::vector<Status>& status, const Beats& beats, const IntervalRanges& ranges) {
  double squares = 0;
  double count = 0;
  for (const auto& [first, last] : ranges) {
    for_each_run(status, first, last, [&](Status own, std::size_t from, std::size_t to) {
      if (own != Status::kept) return;
      squares += sum_of_squared_steps(NumberSpan(beats.length_ms).subspan(from, to - from));
      count += real(to - from - 1);
    });
  }
  return std::sqrt(squares / count);
}

std::vector<Status> by_other_rule(const Beats& beats, ArtifactSettings settings) {
  settings.rule =
      settings.rule == ArtifactRule::adaptive ? ArtifactRule::running_mean : ArtifactRule::adaptive;
  std::vector<Status> status = beats.status;
  replace_status(status, Status::irregular, Status::kept);
  apply_rule(beats.length_ms, settings, status);
  return status;
}

std::optional<Flag> flag_rule(const EpochEvidence& found, std::any& memo) {
  const auto& settings = found.protocol.artifacts;
  if (!settings || settings->rule == ArtifactRule::none) return std::nullopt;
  const Beats& beats = found.recording.beats;
  if (!memo.has_value()) memo = by_other_rule(beats, *settings);
  const auto& other = std::any_cast<const std::vector<Status>&>(memo);
  const double own_ms =
      rmssd_under(beats.status, beats, qualified_under(beats.status, found.ranges, *settings));
  const double other_ms = rmssd_under(other, beats, qualified_under(other, found.ranges, *settings));
  const double change = other_ms / own_ms - 1;
  if (!(std::abs(change) > 0.1) || std::abs(other_ms - own_ms) < 1e-3) return std::nullopt;
  const bool is_adaptive = settings->rule == ArtifactRule::adaptive;
  return Flag{
      .value = change,
      .note = fmt::format("RMSSD is {:.1f} ms under running_mean and {:.1f} ms under adaptive; {}",
                          is_adaptive ? other_ms : own_ms, is_adaptive ? own_ms : other_ms,
                          found.is_irregular() ? "in an irregular rhythm, neither can be trusted"
                                               : "look at the tachogram to see whether the beats between "
                                                 "them are true, and keep one rule for the whole study"),
      .place =
          densest_faults(beats, found.ranges, [&](std::size_t i) { return beats.status[i] != other[i]; })};
}

}  // namespace

FlagKind rule_sensitive_flag() {
  return {.concern = {.name = "rule_sensitive",
                      .title = "The artifact rule matters",
                      .meaning = "The other artifact rule would change RMSSD by over 10%. One rule is "
                                 "rejecting true beats, or the other is keeping false ones.",
                      .gravity = 15,
                      .place = "the stretch in which the two rules disagree most"},
          .of_epoch = flag_rule};
}

}  // namespace kardia
