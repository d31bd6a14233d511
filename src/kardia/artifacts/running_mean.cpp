#include <array>
#include <cmath>

#include "kardia/artifacts/rules.hpp"
#include "kardia/core/recording.hpp"

namespace kardia {

Verdicts running_mean_rule(NumberSpan length_ms, std::size_t neighbours, double tolerance) {
  const std::size_t n = length_ms.size();
  Verdicts irregular(n);
  const std::size_t width = std::min(neighbours + 1, n);
  // Several intervals at a time, so that their chains of additions overlap.
  const auto judge = [&](std::size_t first, auto sums) {
    const double* window = &length_ms[centred_start(first, width, n)];
    for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] = -length_ms[first + lane];
    for (std::size_t k = 0; k < width; ++k)
      for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += window[k + lane];
    for (std::size_t lane = 0; lane < sums.size(); ++lane) {
      const double expected = sums[lane] / real(width - 1);
      irregular[first + lane] =
          std::abs(length_ms[first + lane] - expected) > tolerance * expected + length_slack_ms ? 1 : 0;
    }
    return sums.size();
  };
  for (std::size_t i = 0; i < n && width > 1;)
    i += i >= width && i + 8 + width <= n ? judge(i, std::array<double, 8>{})
                                          : judge(i, std::array<double, 1>{});
  return irregular;
}

}  // namespace kardia
