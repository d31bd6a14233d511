// The families of DFA measures. Each adds all its measures, with a reason for any that cannot be had.
#pragma once
#include "kardia/core/measure.hpp"
#include "kardia/core/recording.hpp"
#include "kardia/dfa/settings.hpp"
#include "kardia/hrv/settings.hpp"
#include "kardia/numeric/random.hpp"

namespace kardia {

struct DfaInput {
  const SeriesView& series;
  const DfaSettings& settings;
  const HrvSettings& hrv;  // for the spectrum and its bands; the defaults if that stage is off
  std::string_view condition;
  Seed seed;
};

void add_exponents(const DfaInput& input, EpochResult& result);
void add_confidence(const DfaInput& input, EpochResult& result);
void add_crossover(const DfaInput& input, EpochResult& result);
void add_scaling_pattern(const DfaInput& input, EpochResult& result);
void add_spectral_exponents(const DfaInput& input, EpochResult& result);
void add_stationarity(const DfaInput& input, EpochResult& result);

// 1 if the series or its differences pass as stationary, else 0.
Value fits_fractal_model(NumberSpan values);

}  // namespace kardia
