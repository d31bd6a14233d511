// Deceleration and acceleration capacity, by phase-rectified averaging (Bauer et al. 2006).
#include "kardia/hrv/indices.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo deceleration_capacity{"deceleration_capacity", "Deceleration capacity", "ms",
                                            "Mean lengthening around the intervals that lengthen."};
constexpr MeasureInfo acceleration_capacity{"acceleration_capacity", "Acceleration capacity", "ms",
                                            "The same around those that shorten. It is negative."};
constexpr std::size_t least_anchors = 20;
constexpr std::size_t curve_reach = 10;  // intervals on each side of the anchor

Indices anchors_of(const SeriesView& series, int sign) {
  const NumberSpan x = series.length_ms;
  Indices anchors;
  for (std::size_t i = 2; i + 2 < x.size(); ++i) {
    const auto around = series.adjacent.subspan(i - 1, 4);
    if (step_sign(x, i) == sign && std::abs(x[i] - x[i - 1]) <= 0.05 * x[i - 1] + length_slack_ms &&
        std::find(around.begin(), around.end(), 0) == around.end())
      anchors.push_back(i);
  }
  return anchors;
}

// Each point is the mean over the anchors that reach it without crossing a hole, less that of the two
// intervals before the anchor.
Curve curve_around(const SeriesView& series, const Indices& anchors) {
  std::array<double, 2 * curve_reach + 1> sums{};
  auto counts = sums;
  for (const std::size_t anchor : anchors) {
    std::size_t i = anchor;
    while (i > 0 && anchor - i < curve_reach && series.adjacent[i] != 0) --i;
    do {
      sums.at(curve_reach + i - anchor) += series.length_ms[i];
      ++counts.at(curve_reach + i - anchor);
    } while (++i < series.size() && i <= anchor + curve_reach && series.adjacent[i] != 0);
  }
  const double level = (sums.at(curve_reach - 2) + sums.at(curve_reach - 1)) / (2 * real(anchors.size()));
  Curve curve;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    if (counts.at(k) < least_anchors) continue;
    curve.x.push_back(real(k) - curve_reach);
    curve.y.push_back(sums.at(k) / counts.at(k) - level);
  }
  return curve;
}

Value capacity_at(NumberSpan x, const Indices& anchors, std::string_view what) {
  double sum = 0;
  for (const std::size_t i : anchors) sum += (x[i] + x[i + 1] - x[i - 1] - x[i - 2]) / 4;
  return if_enough(anchors.size(), least_anchors, what, sum / real(anchors.size()));
}

}  // namespace

void add_capacities(const SeriesView& series, EpochResult& result) {
  const Indices longer = anchors_of(series, 1);
  const Indices shorter = anchors_of(series, -1);
  result.add(deceleration_capacity,
             capacity_at(series.length_ms, longer, "intervals that lengthen by up to 5%"));
  result.add(acceleration_capacity,
             capacity_at(series.length_ms, shorter, "intervals that shorten by up to 5%"));
  if (!result.keeps_curves) return;
  result.curves["deceleration"] = curve_around(series, longer);
  result.curves["acceleration"] = curve_around(series, shorter);
}

}  // namespace kardia
