#include <array>
#include <cmath>

#include "kardia/artifacts/rules.hpp"
#include "kardia/model/recording.hpp"
#include "kardia/numeric/vectorised.hpp"

namespace kardia {

Verdicts running_mean_rule(NumberSpan length_ms, std::size_t neighbours, double tolerance) {
  const std::size_t n = length_ms.size();
  Verdicts irregular(n);
  const std::size_t width = std::min(neighbours + 1, n);
  // Several intervals at a time, so that their chains of additions overlap.
  const auto judge = [=, irregular = irregular.data()](std::size_t first, auto sums) {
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
  vectorised([=] {
    constexpr std::size_t lanes = 32;
    for (std::size_t i = 0; i < n && width > 1;)
      i += i >= width && i + lanes + width <= n ? judge(i, std::array<double, lanes>{})
                                                : judge(i, std::array<double, 1>{});
  });
  return irregular;
}

}  // namespace kardia
