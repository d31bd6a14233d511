#include <cmath>

#include "kardia/artifacts/rules.hpp"
#include "kardia/core/recording.hpp"

namespace kardia {

Verdicts running_mean_rule(NumberSpan length_ms, std::size_t neighbours, double tolerance) {
  const std::size_t n = length_ms.size();
  Verdicts irregular(n);
  const std::size_t width = std::min(neighbours + 1, n);
  for (std::size_t i = 0; i < n && width > 1; ++i) {
    double sum = -length_ms[i];
    for (const double length : length_ms.subspan(centred_start(i, width, n), width)) sum += length;
    const double expected = sum / real(width - 1);
    irregular[i] = std::abs(length_ms[i] - expected) > tolerance * expected + length_slack_ms;
  }
  return irregular;
}

}  // namespace kardia
