// Epochs that are made of several stretches: merged, cut, joined, or taken from a column's values.
#pragma once
#include "kardia/epochs/epochs.hpp"

namespace kardia {

struct EpochSources {
  const Recording& recording;
  const std::vector<Event>& events;
  const std::vector<EpochSettings>& epochs;  // among which none is made of itself
  const Named<double>& covariates;
};

// A joined epoch has one occurrence, with parts.
Occurrences locate_bouts(const EpochSettings& epoch, const EpochSources& sources);

}  // namespace kardia
