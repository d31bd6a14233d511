// The measures that a protocol calls for.
#pragma once
#include "kardia/model/measure.hpp"
#include "kardia/numeric/random.hpp"
#include "kardia/protocol/protocol.hpp"

namespace kardia {

struct EpochContext {
  const Protocol& protocol;
  std::string_view condition;
  Seed seed = 0;
  bool keeps_curves = true;
  std::string_view exclusion;              // why the whole recording gives no values, if so
  const SignalFindings* signal = nullptr;  // of a raw recording
  const Beats* beats = nullptr;
  std::span<const Event> events;
  const Recording* recording = nullptr;
  std::span<const std::pair<std::string, double>> covariates;
};

// Runs every family of the stages that are on. `recorded_ms` has the series' lengths before any detrending.
void add_families(const SeriesView& series, NumberSpan recorded_ms, const EpochContext& context,
                  EpochResult& result);
// Without values.
std::vector<Measure> measures_of_an_epoch(const Protocol& protocol);
// With those that sum up windows.
Strings measure_names(const Protocol& protocol);

}  // namespace kardia
