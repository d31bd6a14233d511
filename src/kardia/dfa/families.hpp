// The families of DFA measures.
#pragma once
#include "kardia/dfa/settings.hpp"
#include "kardia/hrv/settings.hpp"
#include "kardia/model/recording.hpp"
#include "kardia/numeric/random.hpp"
#include "kardia/settings/family.hpp"

namespace kardia {

struct DfaInput {
  using Stage = DfaSettings;
  const SeriesView& series;
  const DfaSettings& settings;
  const HrvSettings& hrv;  // for the spectrum and its bands; the defaults if that stage is off
  std::string_view condition;
  Seed seed = 0;
  Value measured_breathing_hz;
  double breathing_pace = 1;  // how many times faster than an adult's the breathing may be
};

using DfaFamily = Family<DfaInput>;
template <class Options>
using SwitchedDfaFamily = SwitchedFamily<DfaInput, Options>;

const Families<DfaInput>& dfa_families();

}  // namespace kardia
