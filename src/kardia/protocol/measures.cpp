#include "kardia/protocol/measures.hpp"

#include "kardia/dfa/breathing_rate.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/epochs/averaging.hpp"
#include "kardia/epochs/breathing.hpp"
#include "kardia/epochs/counts.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/protocol/own_measures.hpp"
#include "kardia/protocol/summaries.hpp"

namespace kardia {

namespace {

void add_hrv_families(const SeriesView& series, NumberSpan recorded_ms, const EpochContext& context,
                      EpochResult& result) {
  for (const HrvFamily& family : hrv_families()) {
    const auto measure = [&](const SeriesView& part, EpochResult& into) {
      family.measure({.series = part,
                      .settings = *context.protocol.hrv,
                      .recorded_ms = recorded_ms,
                      .beats = context.beats,
                      .signal = context.signal,
                      .events = context.events},
                     into);
    };
    if (family.measure)
      add_block_means(series, family.is_nonlinear ? context.protocol.block_beats : std::nullopt, measure,
                      result);
  }
}

bool has_breath_channel(const EpochContext& context) {
  return context.signal != nullptr && context.signal->breaths;
}

void add_dfa_families(const SeriesView& series, const EpochContext& context, EpochResult& result) {
  static const HrvSettings default_hrv;
  const Protocol& protocol = context.protocol;
  measure_stage(
      dfa_families(),
      {.series = series,
       .settings = *protocol.dfa,
       .hrv = protocol.hrv ? *protocol.hrv : default_hrv,
       .condition = context.condition,
       .seed = context.seed,
       .measured_breathing_hz =
           has_breath_channel(context) ? measured_breathing_hz(*context.signal->breaths, series) : Value{},
       .breathing_pace = physiology_of(protocol.signal.heart).breathing_pace()},
      result);
  if (series.size() > 0)
    result.methods.push_back(has_breath_channel(context) ? with_breaths : without_breaths);
}

}  // namespace

void add_families(const SeriesView& series, NumberSpan recorded_ms, const EpochContext& context,
                  EpochResult& result) {
  if (context.protocol.hrv) add_hrv_families(series, recorded_ms, context, result);
  if (context.protocol.dfa)
    add_block_means(
        series, context.protocol.block_beats,
        [&](const SeriesView& part, EpochResult& into) { add_dfa_families(part, context, into); }, result);
  if (has_breath_channel(context) && result.find(breathing_hz.name) == nullptr)
    result.add(breathing_hz, measured_breathing_hz(*context.signal->breaths, series));
  add_kept_means(series, context, result);
}

std::vector<Measure> measures_of_an_epoch(const Protocol& protocol) {
  // A family adds all its measures even to an empty epoch.
  EpochResult result;
  add_counts(Slice{}, result);
  add_families(SeriesView{}, NumberSpan{}, {.protocol = protocol}, result);
  derive_measures({.protocol = protocol}, result);
  return result.measures;
}

Strings measure_names(const Protocol& protocol) {
  Strings names;
  for (const Measure& measure : measures_of_an_epoch(protocol)) names.push_back(measure.name);
  for (std::string& name : window_summary_names(protocol, names)) names.push_back(std::move(name));
  return names;
}

}  // namespace kardia
