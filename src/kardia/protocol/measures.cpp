#include "kardia/protocol/measures.hpp"

#include "kardia/dfa/families.hpp"
#include "kardia/epochs/counts.hpp"
#include "kardia/hrv/families.hpp"

namespace kardia {

void add_families(const SeriesView& series, const EpochContext& context, EpochResult& result) {
  static const HrvSettings default_hrv;
  const auto& hrv = context.protocol.hrv;
  const auto& dfa = context.protocol.dfa;
  if (hrv) measure_stage(hrv_families(), {.series = series, .settings = *hrv}, result);
  if (dfa)
    measure_stage(dfa_families(),
                  {.series = series,
                   .settings = *dfa,
                   .hrv = hrv ? *hrv : default_hrv,
                   .condition = context.condition,
                   .seed = context.seed},
                  result);
}

Strings measure_names(const Protocol& protocol) {
  // A family adds all its measures even to an empty epoch.
  EpochResult result;
  add_counts(Slice{}, result);
  add_families(SeriesView{}, {.protocol = protocol}, result);
  Strings names;
  for (const Measure& measure : result.measures) names.push_back(measure.name);
  return names;
}

}  // namespace kardia
