#include <algorithm>
#include <cmath>

#include "kardia/artifacts/rules.hpp"

namespace kardia {
namespace {

constexpr std::size_t threshold_beats = 91;
constexpr std::size_t median_beats = 11;
constexpr double quartile_deviations = 5.2;
// One tick of a 128 Hz clock: without a floor, flat and quantised data would have a threshold of 0.
constexpr double least_deviation_ms = 1000.0 / 128;

// Applies `statistic` to the sorted values of a window about each position.
template <class Statistic>
Numbers moving(NumberSpan values, std::size_t width, const Statistic& statistic) {
  width = std::min(width, values.size());
  Numbers sorted(values.data(), values.data() + width);
  std::sort(sorted.begin(), sorted.end());
  Numbers result(values.size());
  for (std::size_t i = 0, start = 0; i < values.size(); ++i) {
    if (centred_start(i, width, values.size()) > start) {
      sorted.erase(std::lower_bound(sorted.begin(), sorted.end(), values[start]));
      const double entering = values[start++ + width];
      sorted.insert(std::lower_bound(sorted.begin(), sorted.end(), entering), entering);
    }
    result[i] = statistic(sorted);
  }
  return result;
}

Numbers thresholds(Numbers values) {
  for (double& value : values) value = std::abs(value);
  return moving(values, threshold_beats, [](NumberSpan sorted) {
    return quartile_deviations *
           std::max(least_deviation_ms,
                    (quantile_of_sorted(sorted, 0.75) - quantile_of_sorted(sorted, 0.25)) / 2);
  });
}

// The paper's two normalised series, and the median and threshold that they come from.
struct Deviations {
  Numbers local_median, tolerance_ms, from_median, steps;

  explicit Deviations(NumberSpan length_ms)
      : local_median(moving(length_ms, median_beats,
                            [](NumberSpan sorted) { return quantile_of_sorted(sorted, 0.5); })) {
    // Beyond either end the series is taken to lie on its median, so that an artifact there shows too.
    steps.push_back(length_ms.front() - local_median.front());
    for (const double step : differences(length_ms)) steps.push_back(step);
    const Numbers step_thresholds = thresholds(steps);
    for (std::size_t j = 0; j < length_ms.size(); ++j) {
      steps[j] /= step_thresholds[j];
      const double offset = length_ms[j] - local_median[j];
      from_median.push_back(offset < 0 ? 2 * offset : offset);
    }
    steps.push_back((local_median.back() - length_ms.back()) / step_thresholds.back());
    steps.push_back(0);
    tolerance_ms = thresholds(from_median);
    for (std::size_t j = 0; j < length_ms.size(); ++j) from_median[j] /= tolerance_ms[j];
  }

  // The step into interval j is large, between two steps the other way: j - 1 and j share a misplaced beat.
  bool is_ectopic(std::size_t j) const {
    if (j == 0) return false;
    const double d = steps[j];
    return (d > 1 && std::max(steps[j - 1], steps[j + 1]) < -0.13 * d - 0.17) ||
           (d < -1 && std::min(steps[j - 1], steps[j + 1]) > -0.13 * d + 0.17);
  }

  bool is_long_or_short(std::size_t j) const {
    const double d = steps[j];
    return (d > 1 && std::min(steps[j + 1], steps[j + 2]) < -1) ||
           (d < -1 && std::max(steps[j + 1], steps[j + 2]) > 1) || std::abs(from_median[j]) > 3;
  }
};

}  // namespace

Verdicts adaptive_rule(NumberSpan length_ms) {
  const std::size_t n = length_ms.size();
  Verdicts irregular(n);
  if (n < 3) return irregular;
  const Deviations deviations(length_ms);
  for (std::size_t j = 0; j < n; ++j) {
    if (deviations.is_ectopic(j)) {
      irregular[j - 1] = irregular[j] = true;
    } else if (!irregular[j] && deviations.is_long_or_short(j)) {
      irregular[j] = true;
      // An extra beat cuts one interval in two, and both parts must go for the repair to merge them.
      const bool is_extra =
          j + 1 < n && deviations.from_median[j] < 0 &&
          std::abs(length_ms[j] + length_ms[j + 1] - deviations.local_median[j]) < deviations.tolerance_ms[j];
      if (is_extra) irregular[j + 1] = true;
    }
  }
  return irregular;
}

}  // namespace kardia
