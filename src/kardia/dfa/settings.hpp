// What detrended fluctuation analysis can be asked for.
#pragma once
#include <array>

#include "kardia/core/text.hpp"
#include "kardia/dfa/fluctuation.hpp"

namespace kardia {

struct BoxRange {
  std::size_t low = 4, high = 16;
  std::optional<double> high_percent;  // of the beats, in place of `high`
  std::optional<double> per_decade;    // log-spaced sizes, in place of every integer
};

struct CrossoverSettings {
  // With neither a rate nor rates by condition, it is estimated.
  std::optional<double> breathing_hz;
  std::vector<std::pair<std::string, double>> breathing_hz_by_condition;
  std::array<std::size_t, 2> range{4, 16};
};

struct PatternSettings {
  std::size_t low = 4, high = 10000;
  double per_decade = 50;
  double delta = 0.001;
  std::size_t q = 500;
};

enum class ConfidenceMethod { sieve, fgn, residual_shuffle, published };

struct ConfidenceSettings {
  ConfidenceMethod method = ConfidenceMethod::sieve;
  std::size_t replicates = 2500;
  double level = 0.95;
};

struct NoOptions {};

struct DfaSettings {
  std::vector<std::pair<std::string, BoxRange>> ranges{{"alpha1", {4, 16}}, {"alpha2", {16, 64}}};
  Boxes boxes = Boxes::both_ends;
  std::size_t order = 1;
  std::optional<CrossoverSettings> crossover;
  std::optional<PatternSettings> pattern;
  std::optional<NoOptions> from_spectrum, stationarity;
  std::optional<ConfidenceSettings> confidence;
};

}  // namespace kardia
