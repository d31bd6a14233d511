// The three tests of Dash et al. (2009) on segments of 128 beats: the intervals vary much, at random, and
// over many values. Deep breathing and bigeminy can pass them, so the test of Ljung and Box (1978) must
// also find no pattern from one beat to the next.
#include "kardia/artifacts/irregular_rhythm.hpp"

#include <array>
#include <cmath>

#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

constexpr std::size_t segment_beats = 128;

bool turns_at_random(NumberSpan lengths) {
  double turns = 0;
  for (std::size_t i = 1; i + 1 < lengths.size(); ++i)
    turns += (lengths[i] - lengths[i - 1]) * (lengths[i] - lengths[i + 1]) > 0 ? 1 : 0;
  const double ratio = turns / real(lengths.size() - 2);
  return ratio > 0.54 && ratio < 0.77;
}

bool varies_much(NumberSpan lengths) {
  return std::sqrt(sum_of_squared_steps(lengths) / real(lengths.size() - 1)) > 0.1 * mean(lengths);
}

Numbers without_outliers(NumberSpan lengths) {
  Numbers sorted(lengths.begin(), lengths.end());
  std::sort(sorted.begin(), sorted.end());
  const std::size_t dropped = lengths.size() / 16;
  Numbers kept;
  std::copy_if(lengths.begin(), lengths.end(), std::back_inserter(kept), [&](double length) {
    return length >= sorted[dropped] && length <= sorted[sorted.size() - 1 - dropped];
  });
  return kept;
}

bool takes_many_values(NumberSpan lengths) {
  std::array<double, 16> counts{};
  const auto [least, most] = extremes(lengths);
  for (const double length : lengths)
    ++counts.at(std::min<std::size_t>(15, static_cast<std::size_t>(16 * (length - least) / (most - least))));
  double entropy = 0;
  for (const double count : counts)
    entropy -= count > 0 ? count / real(lengths.size()) * std::log(count / real(lengths.size())) : 0;
  return entropy > 0.7 * std::log(real(counts.size()));
}

bool has_no_pattern(NumberSpan lengths) {
  constexpr std::size_t lags = 8;
  constexpr double chi_squared_at_one_in_a_thousand = 26.12;
  const Numbers offsets = centred(lengths);
  const double n = real(offsets.size());
  double statistic = 0;
  for (std::size_t lag = 1; lag <= lags; ++lag) {
    double products = 0;
    for (std::size_t i = lag; i < offsets.size(); ++i) products += offsets[i] * offsets[i - lag];
    statistic += n * (n + 2) * square(products / sum_of_squares(offsets)) / (n - real(lag));
  }
  return statistic < chi_squared_at_one_in_a_thousand;
}

bool is_fibrillation_like(NumberSpan lengths) {
  if (!varies_much(lengths) || !turns_at_random(lengths)) return false;
  const Numbers usual = without_outliers(lengths);
  return varies_much(usual) && takes_many_values(usual) && has_no_pattern(lengths);
}

}  // namespace

std::vector<Stretch> irregular_stretches(const Beats& beats) {
  std::vector<Stretch> stretches;
  Numbers lengths;
  for (std::size_t first = 0, next = 0; first < beats.size(); first = next) {
    // The last segment takes the remainder too.
    next = beats.size() - first < segment_beats * 3 / 2 ? beats.size() : first + segment_beats;
    lengths.clear();
    for_each_run(beats.status, first, next, [&](Status status, std::size_t from, std::size_t to) {
      if (status != Status::gap)
        lengths.insert(lengths.end(), beats.length_ms.data() + from, beats.length_ms.data() + to);
    });
    if (lengths.size() < segment_beats / 2 || !is_fibrillation_like(lengths)) continue;
    for (std::size_t i = first; i < next; ++i) {
      if (beats.status[i] == Status::gap) continue;
      if (stretches.empty() || stretches.back().end_s != beats.beat_s[i])
        stretches.push_back({beats.beat_s[i], 0});
      stretches.back().end_s = beats.beat_s[i + 1];
    }
  }
  return stretches;
}

}  // namespace kardia
