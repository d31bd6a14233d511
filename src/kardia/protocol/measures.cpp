#include "kardia/protocol/measures.hpp"

#include "kardia/dfa/families.hpp"
#include "kardia/epochs/breathing.hpp"
#include "kardia/epochs/counts.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/protocol/summaries.hpp"

namespace kardia {

void add_families(const SeriesView& series, const EpochContext& context, EpochResult& result) {
  static const HrvSettings default_hrv;
  const auto& hrv = context.protocol.hrv;
  const auto& dfa = context.protocol.dfa;
  const bool has_breaths = context.signal != nullptr && context.signal->breaths;
  const Value measured = has_breaths ? measured_breathing_hz(*context.signal->breaths, series) : Value{};
  if (hrv) measure_stage(hrv_families(), {.series = series, .settings = *hrv}, result);
  if (dfa)
    measure_stage(dfa_families(),
                  {.series = series,
                   .settings = *dfa,
                   .hrv = hrv ? *hrv : default_hrv,
                   .condition = context.condition,
                   .seed = context.seed,
                   .measured_breathing_hz = measured},
                  result);
  if (has_breaths && result.find(breathing_hz.name) == nullptr) result.add(breathing_hz, measured);
}

Strings measure_names(const Protocol& protocol) {
  // A family adds all its measures even to an empty epoch.
  EpochResult result;
  add_counts(Slice{}, result);
  add_families(SeriesView{}, {.protocol = protocol}, result);
  Strings names;
  for (const Measure& measure : result.measures) names.push_back(measure.name);
  for (std::string& name : window_summary_names(protocol, names)) names.push_back(std::move(name));
  return names;
}

}  // namespace kardia
