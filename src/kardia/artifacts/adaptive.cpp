#include <algorithm>
#include <cmath>

#include "kardia/artifacts/rules.hpp"
#include "kardia/numeric/kernels.hpp"

namespace kardia {
namespace {

constexpr std::size_t threshold_beats = 91;
constexpr std::size_t median_beats = 11;
constexpr double quartile_deviations = 5.2;
// One tick of a 128 Hz clock: without a floor, flat and quantised data would have a threshold of 0.
constexpr double least_deviation_ms = 1000.0 / 128;

// Within three thresholds of the median, however low the threshold is.
constexpr double surely_near_ms = 2.9 * quartile_deviations * least_deviation_ms;

// Near either end, a window cannot be centred, and the nearest whole one stands in.
void extend_to_ends(Numbers& centred, std::size_t width) {
  const auto first = centred.begin() + static_cast<std::ptrdiff_t>(width / 2);
  const auto last = first + static_cast<std::ptrdiff_t>(centred.size() - width);
  std::fill(centred.begin(), first, *first);
  std::fill(last + 1, centred.end(), *last);
}

Numbers moving_median(NumberSpan values) {
  const std::size_t width = std::min(median_beats, values.size());
  Numbers medians(values.size());
  best_kernels().moving_quantiles(values,
                                  {.width = width, .lower_probability = 0.5, .lower = &medians[width / 2]});
  extend_to_ends(medians, width);
  return medians;
}

Numbers thresholds(Numbers values) {
  for (double& value : values) value = std::abs(value);
  const std::size_t width = std::min(threshold_beats, values.size());
  Numbers lower(values.size());
  Numbers upper(values.size());
  best_kernels().moving_quantiles(values, {.width = width,
                                           .lower_probability = 0.25,
                                           .upper_probability = 0.75,
                                           .lower = &lower[width / 2],
                                           .upper = &upper[width / 2]});
  for (std::size_t i = 0; i < upper.size(); ++i)
    upper[i] = quartile_deviations * std::max(least_deviation_ms, (upper[i] - lower[i]) / 2);
  extend_to_ends(upper, width);
  return upper;
}

// The paper's two normalised series, and the median and threshold that they come from.
struct Deviations {
  Numbers local_median, from_median_ms, steps;
  Numbers tolerances_ms;  // once one is asked for, which a quiet series never does

  explicit Deviations(NumberSpan length_ms)
      : local_median(moving_median(length_ms)), from_median_ms(length_ms.size()) {
    steps.reserve(length_ms.size() + 2);
    steps.resize(length_ms.size());
    // Beyond either end the series is taken to lie on its median, so that an artifact there shows too.
    steps.front() = length_ms.front() - local_median.front();
    for (std::size_t j = 1; j < length_ms.size(); ++j) steps[j] = length_ms[j] - length_ms[j - 1];
    const Numbers step_thresholds = thresholds(steps);
    for (std::size_t j = 0; j < length_ms.size(); ++j) {
      steps[j] /= step_thresholds[j];
      const double offset = length_ms[j] - local_median[j];
      from_median_ms[j] = std::min(offset, 2 * offset);  // short intervals count double
    }
    steps.push_back((local_median.back() - length_ms.back()) / step_thresholds.back());
    steps.push_back(0);
  }

  double tolerance_ms(std::size_t j) {
    if (tolerances_ms.empty()) tolerances_ms = thresholds(from_median_ms);
    return tolerances_ms[j];
  }

  // The step into interval j is large, between two steps the other way: j - 1 and j share a misplaced beat.
  bool is_ectopic(std::size_t j) const {
    if (j == 0) return false;
    const double d = steps[j];
    return (d > 1 && std::max(steps[j - 1], steps[j + 1]) < -0.13 * d - 0.17) ||
           (d < -1 && std::min(steps[j - 1], steps[j + 1]) > -0.13 * d + 0.17);
  }

  bool is_long_or_short(std::size_t j) {
    const double offset_ms = std::abs(from_median_ms[j]);
    const double d = steps[j];
    return (d > 1 && std::min(steps[j + 1], steps[j + 2]) < -1) ||
           (d < -1 && std::max(steps[j + 1], steps[j + 2]) > 1) ||
           (offset_ms > surely_near_ms && offset_ms / tolerance_ms(j) > 3);
  }
};

}  // namespace

Verdicts adaptive_rule(NumberSpan length_ms) {
  const std::size_t n = length_ms.size();
  Verdicts irregular(n);
  if (n < 3) return irregular;
  Deviations deviations(length_ms);
  for (std::size_t j = 0; j < n; ++j) {
    if (std::abs(deviations.steps[j]) <= 1 && std::abs(deviations.from_median_ms[j]) <= surely_near_ms)
      continue;
    if (deviations.is_ectopic(j)) {
      irregular[j - 1] = irregular[j] = 1;
    } else if (irregular[j] == 0 && deviations.is_long_or_short(j)) {
      irregular[j] = 1;
      // An extra beat cuts one interval in two, and both parts must go for the repair to merge them.
      const bool is_extra =
          j + 1 < n && deviations.from_median_ms[j] < 0 &&
          std::abs(length_ms[j] + length_ms[j + 1] - deviations.local_median[j]) < deviations.tolerance_ms(j);
      if (is_extra) irregular[j + 1] = 1;
    }
  }
  return irregular;
}

}  // namespace kardia
