#include "kardia/analysis/epoch_analysis.hpp"

#include <map>

#include "kardia/epochs/counts.hpp"
#include "kardia/hrv/slow_trend.hpp"

namespace kardia {
namespace {

std::string reason_to_exclude(const Slice& slice, const std::optional<ArtifactSettings>& settings) {
  if (slice.kept + slice.rejected == 0) return "the epoch holds no interval";
  if (!settings) return {};
  if (!qualifies(slice.kept, slice.rejected, *settings)) {
    return fmt::format(
        "only {:.1f}% of the epoch's intervals were kept; artifacts.min_qualified asks for over {:g}%",
        100 * real(slice.kept) / real(slice.kept + slice.rejected), 100 * settings->min_qualified);
  }
  if (slice.kept_s / slice.span_s >= settings->min_coverage - 1e-9) return {};
  return fmt::format("kept intervals cover only {:.1f}% of the epoch; artifacts.min_coverage asks for {:g}%",
                     100 * slice.kept_s / slice.span_s, 100 * settings->min_coverage);
}

void empty_from(std::size_t first, const std::string& reason, EpochResult& result) {
  for (std::size_t i = first; i < result.measures.size(); ++i) result.measures[i].value = {no_value, reason};
}

// Over the points that all occurrences with this curve share.
Curve average_curves(const std::vector<EpochResult>& occurrences, Curve EpochResult::*member) {
  std::map<double, RunningMoments> points;
  Curve average;
  double curves = 0;
  for (const EpochResult& occurrence : occurrences) {
    const Curve& curve = occurrence.*member;
    curves += curve.x.empty() ? 0 : 1;
    if (!curve.x.empty() && average.note.empty()) average.note = curve.note;
    for (std::size_t i = 0; i < curve.x.size(); ++i) points[curve.x[i]].add(curve.y[i]);
  }
  for (const auto& [x, moments] : points) {
    if (moments.count() < curves) continue;
    average.x.push_back(x);
    average.y.push_back(moments.mean());
  }
  return average;
}

}  // namespace

Numbers analysed_lengths(const SeriesView& series, const Protocol& protocol) {
  const NumberSpan lengths = series.length_ms;
  // Differences of beat times carry rounding noise, which must not pass for variability.
  const bool is_flat = std::all_of(lengths.begin(), lengths.end(), [&](double length) {
    return std::abs(length - lengths.front()) <= length_slack_ms;
  });
  Numbers result(lengths.begin(), lengths.end());
  if (is_flat && !lengths.empty())
    result.assign(lengths.size(), std::round(lengths.front() / length_slack_ms) * length_slack_ms);
  if (is_flat || !protocol.hrv || !protocol.hrv->smoothness_priors) return result;
  return without_slow_trend(series, *protocol.hrv->smoothness_priors);
}

EpochResult analyse_epoch(const Slice& slice, const EpochContext& context) {
  EpochResult result{.keeps_curves = context.keeps_curves};
  add_counts(slice, result);
  const std::size_t count_measures = result.measures.size();
  const std::string exclusion = context.exclusion.empty()
                                    ? reason_to_exclude(slice, context.protocol.artifacts)
                                    : std::string(context.exclusion);
  SeriesView series = exclusion.empty() ? slice.series : SeriesView{};
  const Numbers lengths = analysed_lengths(series, context.protocol);
  series.length_ms = lengths;
  add_families(series, context, result);
  for (Measure& measure : result.measures) {
    if (context.signal != nullptr && context.signal->is_pulse && measure.value.known() &&
        measure.name != "breathing_hz")
      measure.value.note.insert(
          0, measure.value.note.empty() ? "from pulse intervals" : "from pulse intervals; ");
  }
  if (!exclusion.empty()) empty_from(count_measures, exclusion, result);
  return result;
}

EpochResult empty_epoch(const Protocol& protocol, const std::string& reason) {
  EpochResult result = analyse_epoch(Slice{}, {.protocol = protocol});
  empty_from(0, reason, result);
  return result;
}

EpochResult average_occurrences(std::vector<EpochResult> occurrences) {
  if (occurrences.size() == 1) return std::move(occurrences.front());
  EpochResult average{occurrences.front().measures, average_curves(occurrences, &EpochResult::spectrum),
                      average_curves(occurrences, &EpochResult::fluctuation),
                      average_curves(occurrences, &EpochResult::scaling_pattern)};
  for (const EpochResult& occurrence : occurrences)
    if (average.warnings.empty()) average.warnings = occurrence.warnings;
  for (std::size_t i = 0; i < average.measures.size(); ++i) {
    RunningMoments moments;
    std::string remark;
    for (const EpochResult& occurrence : occurrences) {
      const Value& value = occurrence.measures[i].value;
      if (value.known()) moments.add(value.number);
      if (!value.note.empty()) remark = "; " + value.note;
    }
    if (moments.count() > 0)
      average.measures[i].value = {moments.mean(), fmt::format("mean of {} of {} occurrences{}",
                                                               moments.count(), occurrences.size(), remark)};
  }
  return average;
}

}  // namespace kardia
