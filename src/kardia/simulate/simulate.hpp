// Simulated intervals, and what they tell about the precision of an exponent.
#pragma once
#include "kardia/dfa/settings.hpp"
#include "kardia/model/table.hpp"
#include "kardia/numeric/random.hpp"

namespace kardia {

enum class SeriesKind { white, pink, brown, fgn, power_law, heart };

struct Sine {
  double period_beats, amplitude_ms;
};

// A lengthening of the intervals that peaks 3 s after its onset.
struct Response {
  double onset_s, amplitude_ms;
};

struct Simulation {
  SeriesKind kind = SeriesKind::white;
  std::size_t beats = 1000;
  Seed seed = 0;
  double mean_ms = 800, sd_ms = 50;  // exact, before sines and responses are added
  std::optional<double> alpha;
  double breathing_hz = 0.25;
  std::vector<Sine> sines;
  std::vector<Response> responses;
};

Numbers simulate_intervals(const Simulation& simulation);
// Of the kind heart: in radians, for each interval. The intervals lengthen with its sine.
Numbers breathing_phases(const Simulation& simulation);

struct PrecisionStudy {
  double alpha = 1;
  std::vector<std::size_t> lengths{300, 600, 1200, 2400, 4800};
  std::size_t replicates = 1000;
  Seed seed = 0;
};

// The mean and SD of each range's exponent at each length.
Table exponent_precision(const PrecisionStudy& study, const DfaSettings& settings);

}  // namespace kardia
