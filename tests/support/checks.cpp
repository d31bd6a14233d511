#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include "support/checks.hpp"

#include <numbers>

#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/analysis/recording_analysis.hpp"
#include "kardia/text/error.hpp"

namespace kardia::test {

Beats beats_of(const Numbers& lengths_ms) {
  Beats beats;
  for (const double length : lengths_ms) {
    const double end_s = beats.beat_s.back() + std::abs(length) / 1000;
    if (length > 0)
      beats.append(end_s, length);
    else
      beats.append_gap(end_s);
  }
  return beats;
}

Numbers noise(SeriesKind kind, std::size_t beats, Seed seed) {
  return simulate_intervals({.kind = kind, .beats = beats, .seed = seed});
}

Numbers breathing(double hz, double amplitude_ms, double duration_s, double mean_ms) {
  Numbers lengths;
  double time_s = 0;
  while (time_s < duration_s) {
    lengths.push_back(mean_ms + amplitude_ms * std::sin(2 * std::numbers::pi * hz * time_s));
    time_s += lengths.back() / 1000;
  }
  return lengths;
}

EpochResult analyse(Beats beats, const std::string& json, const Strings& assignments) {
  const Protocol protocol = parse_protocol(json, assignments);
  reject_artifacts(beats, protocol.artifacts);
  const Slicer slicer(beats, artifact_action(protocol));
  return analyse_epoch(slicer.slice(whole_span(beats)), {protocol, "all"});
}

EpochResult analyse(const Numbers& lengths_ms, const Strings& assignments) {
  return analyse(beats_of(lengths_ms), R"({"artifacts": false})", assignments);
}

const Value& measure(const EpochResult& result, std::string_view name) {
  const Value* value = result.find(name);
  if (value == nullptr) fail("there is no measure {}", name);
  return *value;
}

}  // namespace kardia::test
