#include "kardia/epochs/averaging.hpp"

#include <map>

#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

// Over the points that all parts with this curve share.
Curve average_curves(const std::vector<EpochResult>& parts, std::string_view name) {
  std::map<double, RunningMoments> points;
  Curve average;
  double curves = 0;
  for (const EpochResult& part : parts) {
    if (!part.curves.contains(name)) continue;
    const Curve& curve = part.curves.at(name);
    curves += curve.x.empty() ? 0 : 1;
    if (!curve.x.empty() && average.note.empty()) average.note = curve.note;
    for (std::size_t i = 0; i < curve.x.size(); ++i) points[curve.x[i]].add(curve.y[i]);
  }
  for (const auto& [x, moments] : points) {
    if (moments.count() < curves) continue;
    average.x.push_back(x);
    average.y.push_back(moments.mean());
  }
  return average;
}

// The parts are independent, so the margin of their mean is narrower than the mean of their margins.
double pooled_limit(const std::vector<EpochResult>& parts, std::size_t lower, double side) {
  RunningMoments middles;
  double squares = 0;
  for (const EpochResult& part : parts) {
    const double low = part.measures[lower].value.number;
    const double high = part.measures[lower + 1].value.number;
    if (std::isnan(high - low)) continue;
    middles.add((low + high) / 2);
    squares += square((high - low) / 2);
  }
  return middles.mean() + side * std::sqrt(squares) / middles.count();
}

// Without a number or a note if no part has a value.
Value pooled_value(const std::vector<EpochResult>& parts, std::size_t index, std::string_view what) {
  Numbers known;
  std::string remark;
  for (const EpochResult& part : parts) {
    const Value& value = part.measures[index].value;
    if (value.known()) known.push_back(value.number);
    if (!value.note.empty()) remark = "; " + value.note;
  }
  if (known.empty()) return {};
  const std::string note = fmt::format("mean of {} of {} {}{}", known.size(), parts.size(), what, remark);
  switch (parts.front().measures[index].info->pooling) {
    case Pooling::standard_error:
      return {std::sqrt(sum_of_squares(known)) / real(known.size()), "of the " + note};
    case Pooling::lower_limit:
      return {pooled_limit(parts, index, -1), "of the " + note};
    case Pooling::upper_limit:
      return {pooled_limit(parts, index - 1, 1), "of the " + note};
    case Pooling::none:
      if (known.size() > 1)
        return missing("the p-values of {} {} cannot be averaged; give each an epoch of its own",
                       known.size(), what);
      break;
    case Pooling::mean:
      break;
  }
  RunningMoments moments;
  for (const double value : known) moments.add(value);
  return {moments.mean(), note};
}

}  // namespace

EpochResult average_results(std::vector<EpochResult> parts, std::string_view what) {
  if (parts.size() == 1) return std::move(parts.front());
  EpochResult average{.measures = parts.front().measures};
  for (const EpochResult& part : parts) {
    for (const auto& [name, curve] : part.curves)
      if (!average.curves.contains(name)) average.curves[name] = average_curves(parts, name);
    if (average.warnings.empty()) average.warnings = part.warnings;
    average.methods.insert(average.methods.end(), part.methods.begin(), part.methods.end());
  }
  for (std::size_t i = 0; i < average.measures.size(); ++i)
    if (Value value = pooled_value(parts, i, what); value.known() || !value.note.empty())
      average.measures[i].value = std::move(value);
  return average;
}

void add_block_means(const SeriesView& series, std::optional<std::size_t> block_beats,
                     const MeasureSeries& measure, EpochResult& result) {
  if (!block_beats || series.size() <= *block_beats) return measure(series, result);
  std::vector<EpochResult> blocks(series.size() / *block_beats, {.keeps_curves = result.keeps_curves});
  for (std::size_t i = 0; i < blocks.size(); ++i)
    measure(series.part(i * *block_beats, *block_beats), blocks[i]);
  EpochResult average = average_results(std::move(blocks), "blocks");
  for (Measure& own : average.measures) {
    if (!own.value.known())
      own.value.note = fmt::format("each block of {} intervals (block_beats) counts as an epoch, and {}",
                                   *block_beats, own.value.note);
    if (own.info->rounds_over_blocks) own.value.number = std::round(own.value.number);
    result.measures.push_back(std::move(own));
  }
  result.curves.merge(average.curves);
  if (!average.methods.empty()) result.methods.push_back(average.methods.front());
  result.warnings.insert(result.warnings.end(), average.warnings.begin(), average.warnings.end());
}

}  // namespace kardia
