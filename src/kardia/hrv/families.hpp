// The families of HRV measures.
#pragma once
#include "kardia/hrv/settings.hpp"
#include "kardia/model/recording.hpp"
#include "kardia/settings/family.hpp"

namespace kardia {

struct HrvInput {
  using Stage = HrvSettings;
  const SeriesView& series;
  const HrvSettings& settings;
  std::span<const double> recorded_ms;  // the whole epoch's lengths before any detrending
  // Of the whole recording, where it has them.
  const Beats* beats = nullptr;
  const SignalFindings* signal = nullptr;
  std::span<const Event> events;
};

using HrvFamily = Family<HrvInput>;
template <class Options>
using SwitchedHrvFamily = SwitchedFamily<HrvInput, Options>;

const Families<HrvInput>& hrv_families();

}  // namespace kardia
