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

}  // namespace

EpochResult average_results(std::vector<EpochResult> parts, std::string_view what) {
  if (parts.size() == 1) return std::move(parts.front());
  EpochResult average{.measures = parts.front().measures};
  for (const EpochResult& part : parts) {
    for (const auto& [name, curve] : part.curves)
      if (!average.curves.contains(name)) average.curves[name] = average_curves(parts, name);
    if (average.warnings.empty()) average.warnings = part.warnings;
  }
  for (std::size_t i = 0; i < average.measures.size(); ++i) {
    RunningMoments moments;
    std::string remark;
    for (const EpochResult& part : parts) {
      const Value& value = part.measures[i].value;
      if (value.known()) moments.add(value.number);
      if (!value.note.empty()) remark = "; " + value.note;
    }
    if (moments.count() > 0)
      average.measures[i].value = {
          moments.mean(), fmt::format("mean of {} of {} {}{}", moments.count(), parts.size(), what, remark)};
  }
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
  result.warnings.insert(result.warnings.end(), average.warnings.begin(), average.warnings.end());
}

}  // namespace kardia
