// The rules that judge an interval by its neighbours. A verdict of 1 means irregular.
#pragma once
#include <cstdint>
#include "kardia/numeric/summary.hpp"

namespace kardia {

using Verdicts = std::vector<std::uint8_t>;

// Ho et al. 1997.
Verdicts running_mean_rule(NumberSpan length_ms, std::size_t neighbours, double tolerance);
// After Lipponen and Tarvainen 2019.
Verdicts adaptive_rule(NumberSpan length_ms);

// Where a window of `width` starts if it is centred on i, or as nearly so as the ends allow.
constexpr std::size_t centred_start(std::size_t i, std::size_t width, std::size_t count) {
  return std::min(i - std::min(i, width / 2), count - width);
}

}  // namespace kardia
