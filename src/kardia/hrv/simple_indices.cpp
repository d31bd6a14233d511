// Asymmetry, the cardiac sympathetic and vagal indices, symbolic dynamics, and measures that resist outliers.
#include <numbers>

#include "kardia/hrv/indices.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo porta_index{"porta_index", "Porta's index", "%",
                                  "Share of the changes that are shortenings."};
constexpr MeasureInfo guzik_index{"guzik_index", "Guzik's index", "%",
                                  "Share of the squared changes that comes from lengthenings."};
constexpr MeasureInfo csi{"csi", "CSI", "",
                          "Cardiac sympathetic index: the Poincaré plot's length over its width."};
constexpr MeasureInfo cvi{"cvi", "CVI", "",
                          "Cardiac vagal index: log10 of its length times its width, in ms."};
constexpr std::array<MeasureInfo, 4> symbolic_shares{
    {{"symbolic_0v", "0V patterns", "%", "Share of the triples of intervals that stay on one of six levels."},
     {"symbolic_1v", "1V patterns", "%", "Share of those that change level once."},
     {"symbolic_2lv", "2LV patterns", "%", "Share of those that change twice in one direction."},
     {"symbolic_2uv", "2UV patterns", "%", "Share of those that change twice in opposite directions."}}};
constexpr MeasureInfo median_ibi{"median_ibi", "Median interval", "ms", "Median interval."};
constexpr MeasureInfo mad_ibi{"mad_ibi", "MAD of the intervals", "ms",
                              "Median absolute deviation of the intervals, times 1.4826."};
constexpr MeasureInfo iqr_ibi{"iqr_ibi", "IQR of the intervals", "ms",
                              "Interquartile range of the intervals."};
constexpr MeasureInfo cv_ibi{"cv_ibi", "CV of the intervals", "",
                             "Coefficient of variation: `sdnn` divided by `mean_ibi`."};

void add_pair_indices(const SeriesView& series, EpochResult& result) {
  const NumberSpan x = series.length_ms;
  Numbers steps;
  Numbers sums;
  double rises = 0;
  double falls = 0;
  double rise_squares = 0;
  for (std::size_t i = 1; i < x.size(); ++i) {
    if (series.adjacent[i] == 0) continue;
    const int sign = step_sign(x, i);
    steps.push_back(sign == 0 ? 0 : x[i] - x[i - 1]);
    sums.push_back(x[i] + x[i - 1]);
    rises += sign > 0 ? 1 : 0;
    falls += sign < 0 ? 1 : 0;
    rise_squares += sign > 0 ? square(steps.back()) : 0;
  }
  const auto extent = [](NumberSpan values) {
    const double spread = standard_deviation(values);
    return spread > length_slack_ms ? 4 * spread / std::numbers::sqrt2 : 0;
  };
  result.add(porta_index, index_value(series, 100 * falls / (rises + falls)));
  result.add(guzik_index, index_value(series, 100 * rise_squares / sum_of_squares(steps)));
  result.add(csi, index_value(series, extent(sums) / extent(steps)));
  result.add(cvi, index_value(series, std::log10(extent(sums) * extent(steps))));
}

void add_symbolic_dynamics(const SeriesView& series, EpochResult& result) {
  const NumberSpan x = series.length_ms;
  const auto range = extremes(x);
  const double width = range.second - range.first;
  const auto level = [&](std::size_t i) {
    return std::min(5.0, std::floor(6 * (x[i] - range.first + length_slack_ms) / width));
  };
  std::array<double, symbolic_shares.size()> counts{};
  double triples = 0;
  for (std::size_t i = 2; i < x.size() && width > length_slack_ms; ++i) {
    if (series.adjacent[i] == 0 || series.adjacent[i - 1] == 0) continue;
    const double first = level(i - 1) - level(i - 2);
    const double second = level(i) - level(i - 1);
    ++counts.at((first != 0 ? 1 : 0) + (second != 0 ? 1 : 0) + (first * second < 0 ? 1 : 0));
    ++triples;
  }
  for (std::size_t kind = 0; kind < counts.size(); ++kind)
    result.add(symbolic_shares.at(kind), index_value(series, 100 * counts.at(kind) / triples));
}

void add_robust_measures(const SeriesView& series, EpochResult& result) {
  Numbers sorted(series.length_ms.begin(), series.length_ms.end());
  std::sort(sorted.begin(), sorted.end());
  const double middle = quantile_of_sorted(sorted, 0.5);
  Numbers deviations = sorted;
  for (double& value : deviations) value = std::abs(value - middle);
  result.add(median_ibi, index_value(series, middle));
  result.add(mad_ibi, index_value(series, 1.4826 * median(std::move(deviations))));
  result.add(iqr_ibi,
             index_value(series, quantile_of_sorted(sorted, 0.75) - quantile_of_sorted(sorted, 0.25)));
  result.add(cv_ibi, index_value(series, standard_deviation(series.length_ms) / mean(series.length_ms)));
}

}  // namespace

void add_simple_indices(const SeriesView& series, EpochResult& result) {
  add_pair_indices(series, result);
  add_symbolic_dynamics(series, result);
  add_robust_measures(series, result);
}

}  // namespace kardia
