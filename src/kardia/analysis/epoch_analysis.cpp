#include "kardia/analysis/epoch_analysis.hpp"

#include <utility>
#include "kardia/analysis/fragile_measures.hpp"
#include "kardia/epochs/counts.hpp"
#include "kardia/hrv/slow_trend.hpp"
#include "kardia/protocol/own_measures.hpp"

namespace kardia {
namespace {

void keep_rate_alone(double mean_bpm, EpochResult& result) {
  for (Measure& measure : result.measures) {
    if (measure.name == "mean_hr")
      measure.value = {mean_bpm, "from a series of heart rates"};
    else if (measure.name != "coverage")
      measure.value = missing("it needs single beats, and this is a series of heart rates");
  }
}

void empty_from(std::size_t first, const std::string& reason, EpochResult& result) {
  for (std::size_t i = first; i < result.measures.size(); ++i) result.measures[i].value = {no_value, reason};
}

}  // namespace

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

NumberSpan analysed_lengths(const SeriesView& series, const Protocol& protocol, Numbers& changed) {
  const NumberSpan lengths = series.length_ms;
  if (lengths.empty()) return lengths;
  // Differences of beat times carry rounding noise, which must not pass for variability.
  const bool is_flat = std::all_of(lengths.begin(), lengths.end(), [&](double length) {
    return std::abs(length - lengths.front()) <= length_slack_ms;
  });
  if (is_flat)
    return changed = Numbers(lengths.size(), std::round(lengths.front() / length_slack_ms) * length_slack_ms);
  if (protocol.hrv && protocol.hrv->smoothness_priors)
    return changed = without_slow_trend(series, *protocol.hrv->smoothness_priors);
  return lengths;
}

EpochResult analyse_epoch(const Slice& slice, const EpochContext& context) {
  EpochResult result{.keeps_curves = context.keeps_curves};
  add_counts(slice, result);
  const std::size_t count_measures = result.measures.size();
  const std::string exclusion = context.exclusion.empty()
                                    ? reason_to_exclude(slice, context.protocol.artifacts)
                                    : std::string(context.exclusion);
  SeriesView series = exclusion.empty() ? slice.series : SeriesView{};
  Numbers changed;
  const NumberSpan recorded_ms =
      std::exchange(series.length_ms, analysed_lengths(series, context.protocol, changed));
  add_families(series, recorded_ms, context, result);
  if (slice.rejected > 0)
    note_fragile_measures(real(slice.rejected) / real(slice.kept + slice.rejected), result);
  for (Measure& measure : result.measures) {
    if (context.signal != nullptr && context.signal->is_pulse && measure.value.known() &&
        measure.name != "breathing_hz")
      measure.value.note.insert(
          0, measure.value.note.empty() ? "from pulse intervals" : "from pulse intervals; ");
  }
  if (slice.mean_rate_bpm) keep_rate_alone(*slice.mean_rate_bpm, result);
  derive_measures(context, result);
  if (!exclusion.empty()) empty_from(count_measures, exclusion, result);
  return result;
}

std::optional<std::string> lost_occurrences_note(const std::vector<TimeSpan>& spans, const Slicer& slicer,
                                                 const Protocol& protocol) {
  if (spans.size() < 2) return std::nullopt;
  Strings reasons;
  for (const TimeSpan& span : spans)
    reasons.push_back(reason_to_exclude(slicer.slice(span), protocol.artifacts));
  std::erase(reasons, "");
  if (reasons.empty() || reasons.size() == spans.size()) return std::nullopt;
  return fmt::format(
      "{} of its {} occurrences gave no values, and count only in its flags and counts of intervals; in the "
      "first, {}",
      reasons.size(), spans.size(), reasons.front());
}

EpochResult empty_epoch(const Protocol& protocol, const std::string& reason) {
  EpochResult result = analyse_epoch(Slice{}, {.protocol = protocol});
  empty_from(0, reason, result);
  return result;
}

}  // namespace kardia
