#include "kardia/artifacts/artifacts.hpp"

#include <cmath>

#include "kardia/artifacts/rules.hpp"
#include "kardia/numeric/vectorised.hpp"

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
  if (!settings || !settings->labels) replace_status(beats.status, Status::abnormal_label, Status::kept);
  if (!settings) return;
  const NumberSpan lengths = beats.length_ms;
  const double least = settings->limits_ms[0] - length_slack_ms;
  const double most = settings->limits_ms[1] + length_slack_ms;
  vectorised([=, status = beats.status.data()] {
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      const bool is_outside = std::clamp(lengths[i], least, most) != lengths[i];
      status[i] = is_outside && status[i] == Status::kept ? Status::outside_limits : status[i];
    }
  });
  apply_rule(beats.length_ms, *settings, beats.status);
}

void apply_rule(std::span<const double> length_ms, const ArtifactSettings& settings,
                std::vector<Status>& statuses) {
  if (settings.rule == ArtifactRule::none) return;
  Numbers candidates;
  candidates.reserve(length_ms.size());
  for_each_run(statuses, 0, statuses.size(), [&](Status status, std::size_t from, std::size_t to) {
    if (status == Status::kept)
      candidates.insert(candidates.end(), length_ms.data() + from, length_ms.data() + to);
  });
  const Verdicts irregular = settings.rule == ArtifactRule::adaptive
                                 ? adaptive_rule(candidates)
                                 : running_mean_rule(candidates, settings.neighbours, settings.tolerance);
  const std::uint8_t* verdict = irregular.data();
  for_each_run(statuses, 0, statuses.size(), [&](Status status, std::size_t from, std::size_t to) {
    if (status != Status::kept) return;
    std::transform(verdict, verdict + (to - from), &statuses[from], [](std::uint8_t is_irregular) {
      return is_irregular != 0 ? Status::irregular : Status::kept;
    });
    verdict += to - from;
  });
}

Series usable_series(const Beats& beats, ArtifactAction action) {
  Series series;
  for (Numbers* column : {&series.onset_s, &series.end_s, &series.length_ms}) column->reserve(beats.size());
  series.adjacent.reserve(beats.size());
  std::size_t hole = 0;  // the first interval after the last kept one
  const auto is_bridged_up_to = [&](std::size_t end) {
    return hole < end && action == ArtifactAction::interpolate && bridge(beats, hole, end, series);
  };
  for_each_run(beats.status, 0, beats.size(), [&](Status status, std::size_t from, std::size_t to) {
    if (status != Status::kept) return;
    const bool is_adjacent = is_bridged_up_to(from);
    series.adjacent.push_back(is_adjacent ? 1 : 0);
    series.adjacent.insert(series.adjacent.end(), to - from - 1, 1);
    series.onset_s.insert(series.onset_s.end(), beats.beat_s.data() + from, beats.beat_s.data() + to);
    series.end_s.insert(series.end_s.end(), beats.beat_s.data() + from + 1, beats.beat_s.data() + to + 1);
    series.length_ms.insert(series.length_ms.end(), beats.length_ms.data() + from,
                            beats.length_ms.data() + to);
    hole = to;
  });
  is_bridged_up_to(beats.size());
  return series;
}

}  // namespace kardia
