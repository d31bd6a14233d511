#include "kardia/artifacts/artifacts.hpp"

#include <cmath>

#include "kardia/artifacts/rules.hpp"

namespace kardia {
namespace {

void append_to(Series& series, double onset_s, double end_s, double length_ms, bool adjacent) {
  series.onset_s.push_back(onset_s);
  series.end_s.push_back(end_s);
  series.length_ms.push_back(length_ms);
  series.adjacent.push_back(adjacent ? 1 : 0);
}

// Fills the hole left by intervals [first, last), if it can be filled. At either end of the recording,
// the one neighbour stands for both.
bool bridge(const Beats& beats, std::size_t first, std::size_t last, Series& series) {
  const double start_s = beats.beat_s[first];
  const double end_s = beats.beat_s[last];
  if (last - first == beats.size() || end_s - start_s > longest_bridged_hole_s + time_slack_s) return false;
  for (std::size_t i = first; i < last; ++i)
    if (beats.length_ms[i] == 0) return false;  // time of unknown length was lost
  const double before = beats.length_ms[first > 0 ? first - 1 : last];
  const double after = last < beats.size() ? beats.length_ms[last] : before;
  const auto count =
      static_cast<std::size_t>(std::max(1.0, std::round((end_s - start_s) * 2000 / (before + after) + 1e-9)));
  for (std::size_t k = 0; k < count; ++k) {
    append_to(series, std::lerp(start_s, end_s, real(k) / real(count)),
              std::lerp(start_s, end_s, real(k + 1) / real(count)),
              std::lerp(before, after, real(k + 1) / real(count + 1)), /*adjacent=*/true);
  }
  return true;
}

}  // namespace

void reject_artifacts(Beats& beats, const std::optional<ArtifactSettings>& settings) {
  if (!settings || !settings->labels)
    std::replace(beats.status.begin(), beats.status.end(), Status::abnormal_label, Status::kept);
  if (!settings) return;
  const auto [shortest, longest] = settings->limits_ms;
  for (std::size_t i = 0; i < beats.size(); ++i) {
    const double length = beats.length_ms[i];
    if (beats.status[i] == Status::kept &&
        (length < shortest - length_slack_ms || length > longest + length_slack_ms))
      beats.status[i] = Status::outside_limits;
  }
  apply_rule(beats.length_ms, *settings, beats.status);
}

void apply_rule(std::span<const double> length_ms, const ArtifactSettings& settings,
                std::vector<Status>& statuses) {
  if (settings.rule == ArtifactRule::none) return;
  Numbers candidates;
  candidates.reserve(length_ms.size());
  for (std::size_t i = 0; i < length_ms.size(); ++i)
    if (statuses[i] == Status::kept) candidates.push_back(length_ms[i]);
  const Verdicts irregular = settings.rule == ArtifactRule::adaptive
                                 ? adaptive_rule(candidates)
                                 : running_mean_rule(candidates, settings.neighbours, settings.tolerance);
  std::size_t candidate = 0;
  for (Status& status : statuses)
    if (status == Status::kept && irregular[candidate++]) status = Status::irregular;
}

Series usable_series(const Beats& beats, ArtifactAction action) {
  Series series;
  for (Numbers* column : {&series.onset_s, &series.end_s, &series.length_ms}) column->reserve(beats.size());
  series.adjacent.reserve(beats.size());
  bool adjacent = false;
  for (std::size_t i = 0; i < beats.size();) {
    const std::size_t first = i++;
    if (beats.status[first] == Status::kept) {
      append_to(series, beats.beat_s[first], beats.beat_s[i], beats.length_ms[first], adjacent);
      adjacent = true;
    } else {
      while (i < beats.size() && beats.status[i] != Status::kept) ++i;
      adjacent = action == ArtifactAction::interpolate && bridge(beats, first, i, series);
    }
  }
  return series;
}

}  // namespace kardia
