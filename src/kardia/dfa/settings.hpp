// The settings of detrended fluctuation analysis that all its families of measures share.
#pragma once

#include "kardia/dfa/fluctuation.hpp"
#include "kardia/settings/switches.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

struct BoxRange {
  std::size_t low = 4, high = 16;
  std::optional<double> high_percent;  // of the beats, in place of `high`
  std::optional<double> per_decade;    // log-spaced sizes, in place of every integer
};

struct DfaSettings {
  std::vector<std::pair<std::string, BoxRange>> ranges{{"alpha1", {4, 16}}, {"alpha2", {16, 64}}};
  Boxes boxes = Boxes::both_ends;
  std::size_t order = 1;
  Switches switches;
};

}  // namespace kardia
