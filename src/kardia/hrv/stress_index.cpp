// Baevsky's stress index: how narrow the distribution of the intervals is.
#include "kardia/hrv/indices.hpp"
#include "kardia/hrv/resample.hpp"
#include "kardia/hrv/slow_trend.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo stress_index{"stress_index", "Stress index", "",
                                   "Square root of Baevsky's stress index, after detrending, as in Kubios."};

Value stress_index_of(const SeriesView& series) {
  if (series.size() < least_index_intervals) return index_value(series, no_value);
  if (resampled_size(series, slow_trend_rate_hz) > real(limits::spectrum_points))
    return missing("the epoch is too long to be detrended; use windows");
  const Numbers lengths = without_slow_trend(series, {.lambda = 500});
  const auto [shortest, longest] = extremes(lengths);
  if (standard_deviation(series.length_ms) <= length_slack_ms) return missing("the intervals do not vary");
  const double middle = median(lengths);
  const auto is_near = [&](double length) { return std::abs(length - middle) <= 25 + length_slack_ms; };
  const double near_percent =
      100 * real(std::count_if(lengths.begin(), lengths.end(), is_near)) / real(lengths.size());
  return std::sqrt(near_percent / (2 * (middle / 1000) * ((longest - shortest) / 1000)));
}

}  // namespace

void add_stress_index(const SeriesView& series, EpochResult& result) {
  result.add(stress_index, stress_index_of(series));
}

}  // namespace kardia
