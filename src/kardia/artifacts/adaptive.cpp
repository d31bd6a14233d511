#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "kardia/artifacts/moving_threshold.hpp"
#include "kardia/artifacts/rules.hpp"
#include "kardia/numeric/vectorised.hpp"

namespace kardia {
namespace {

constexpr std::size_t median_beats = 11;
constexpr double far_thresholds = 3;

// By comparisons alone, so that many windows can be worked on side by side.
double median_of_window(const double* window) {
  std::array<double, median_beats> values{};
#pragma GCC unroll 11
  for (std::size_t i = 0; i < median_beats; ++i) {
    double carried = window[i];
#pragma GCC unroll 11
    for (std::size_t k = 0; k < i; ++k) {
      const double own = values[k];
      values[k] = own < carried ? own : carried;
      carried = own > carried ? own : carried;
    }
    values[i] = carried;
  }
  return values[median_beats / 2];
}

Numbers moving_median(NumberSpan values) {
  if (values.size() < median_beats) return Numbers(values.size(), quantile_of_few(values, 0.5));
  Numbers medians(values.size());
  vectorised([=, out = &medians[median_beats / 2]] {
    for (std::size_t i = 0; i + median_beats <= values.size(); ++i) out[i] = median_of_window(&values[i]);
  });
  extend_to_ends(medians, median_beats);
  return medians;
}

// With two more past the end. Beyond either end the series is taken to lie on its median, so that an artifact
// there shows too.
Numbers steps_into(NumberSpan length_ms, NumberSpan local_median) {
  Numbers steps(length_ms.size() + 2);
  steps.front() = length_ms.front() - local_median.front();
  for (std::size_t j = 1; j < length_ms.size(); ++j) steps[j] = length_ms[j] - length_ms[j - 1];
  steps[length_ms.size()] = local_median.back() - length_ms.back();
  return steps;
}

Numbers offsets_from(NumberSpan local_median, NumberSpan length_ms) {
  Numbers offsets(length_ms.size());
  for (std::size_t j = 0; j < offsets.size(); ++j) {
    const double offset = length_ms[j] - local_median[j];
    offsets[j] = std::min(offset, 2 * offset);  // short intervals count double
  }
  return offsets;
}

// The paper's two series, and the thresholds that it measures them in.
class Deviations {
 public:
  explicit Deviations(NumberSpan length_ms)
      : length_ms_(length_ms),
        local_median_(moving_median(length_ms)),
        steps_ms_(steps_into(length_ms, local_median_)),
        from_median_ms_(offsets_from(local_median_, length_ms)),
        step_threshold_(NumberSpan(steps_ms_).first(length_ms.size()), 1),
        tolerance_(from_median_ms_, far_thresholds) {}

  // No other interval is ectopic, long or short.
  Verdicts suspects() const {
    Verdicts marks(length_ms_.size());
    step_threshold_.mark_large(marks.data());
    tolerance_.mark_large(marks.data());
    return marks;
  }

  // The step into interval j is large, between two steps the other way: j - 1 and j share a misplaced beat.
  bool is_ectopic(std::size_t j) const {
    const double direction = direction_of(j);
    return j > 0 && step_exceeds(j, direction, 1) && step_threshold_.passes(j, [&](double threshold_ms) {
      const double limit = 0.13 * (std::abs(steps_ms_[j]) / threshold_ms) + 0.17;
      return step_exceeds(j - 1, -direction, limit) && step_exceeds(j + 1, -direction, limit);
    });
  }

  bool is_long_or_short(std::size_t j) const {
    const double direction = direction_of(j);
    const double offset_ms = std::abs(from_median_ms_[j]);
    return (step_exceeds(j, direction, 1) &&
            (step_exceeds(j + 1, -direction, 1) || step_exceeds(j + 2, -direction, 1))) ||
           tolerance_.exceeded_by(j, offset_ms, far_thresholds);
  }

  // Intervals j and j + 1 together are as long as one should be.
  bool ends_in_extra_beat(std::size_t j) const {
    if (j + 1 == length_ms_.size() || from_median_ms_[j] >= 0) return false;
    const double misfit_ms = std::abs(length_ms_[j] + length_ms_[j + 1] - local_median_[j]);
    return tolerance_.passes(j, [&](double tolerance_ms) { return misfit_ms < tolerance_ms; });
  }

 private:
  double direction_of(std::size_t j) const { return std::copysign(1.0, steps_ms_[j]); }

  bool step_exceeds(std::size_t j, double direction, double thresholds) const {
    return step_threshold_.exceeded_by(std::min(j, length_ms_.size() - 1), direction * steps_ms_[j],
                                       thresholds);
  }

  NumberSpan length_ms_;
  Numbers local_median_, steps_ms_, from_median_ms_;
  MovingThreshold step_threshold_, tolerance_;
};

}  // namespace

Verdicts adaptive_rule(NumberSpan length_ms) {
  Verdicts irregular(length_ms.size());
  if (length_ms.size() < 3) return irregular;
  const Deviations deviations(length_ms);
  const Verdicts suspects = deviations.suspects();
  const std::string_view marks(reinterpret_cast<const char*>(suspects.data()), suspects.size());
  for (std::size_t j = marks.find(1); j < marks.size(); j = marks.find(1, j + 1)) {
    if (deviations.is_ectopic(j)) {
      irregular[j - 1] = irregular[j] = 1;
    } else if (irregular[j] == 0 && deviations.is_long_or_short(j)) {
      irregular[j] = 1;
      // An extra beat cuts one interval in two, and both parts must go for the repair to merge them.
      if (deviations.ends_in_extra_beat(j)) irregular[j + 1] = 1;
    }
  }
  return irregular;
}

}  // namespace kardia
