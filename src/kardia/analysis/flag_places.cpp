#include "kardia/analysis/flag_places.hpp"

namespace kardia {
namespace {

void keep_longer(std::optional<Stretch>& longest, const Stretch& other) {
  if (other.end_s - other.start_s > (longest ? longest->end_s - longest->start_s : 0)) longest = other;
}

}  // namespace

std::optional<Stretch> densest_faults(const Beats& beats, const IntervalRanges& ranges,
                                      const std::function<bool(std::size_t)>& is_fault, std::size_t width) {
  std::optional<Stretch> densest;
  std::size_t most = 0;
  for (const auto& [first, last] : ranges) {
    std::vector<std::size_t> faults;
    std::size_t oldest = 0;
    for (std::size_t i = first; i < last; ++i) {
      if (!is_fault(i)) continue;
      faults.push_back(i);
      while (faults[oldest] + width <= i) ++oldest;
      if (faults.size() - oldest <= most) continue;
      most = faults.size() - oldest;
      densest = Stretch{beats.beat_s[faults[oldest]], beats.beat_s[i + 1]};
    }
  }
  return densest;
}

std::optional<Stretch> longest_hole(const Beats& beats, const std::vector<Stretch>& spans) {
  std::optional<Stretch> longest;
  for (const Stretch& span : spans) {
    double covered_s = span.start_s;
    const auto after = std::upper_bound(beats.beat_s.begin() + 1, beats.beat_s.end(), span.start_s);
    for (auto i = static_cast<std::size_t>(after - beats.beat_s.begin() - 1);
         i < beats.size() && beats.beat_s[i] < span.end_s; ++i) {
      if (beats.status[i] != Status::kept) continue;
      keep_longer(longest, {covered_s, beats.beat_s[i]});
      covered_s = beats.beat_s[i + 1];
    }
    keep_longer(longest, {covered_s, span.end_s});
  }
  return longest;
}

std::optional<Stretch> longest_overlap(const std::vector<Stretch>& stretches,
                                       const std::vector<Stretch>& spans) {
  std::optional<Stretch> longest;
  for (const Stretch& span : spans)
    for (const Stretch& stretch : stretches)
      keep_longer(longest, {std::max(span.start_s, stretch.start_s), std::min(span.end_s, stretch.end_s)});
  return longest;
}

}  // namespace kardia
