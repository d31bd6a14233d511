#include "kardia/detect/slow_cycles.hpp"

#include <cmath>

namespace kardia::slow {
namespace {

constexpr std::size_t neighbours = 8;  // on either side

// Sets each wave's period, and returns how regular the rhythm is there, from 0 to 1. Empty without a rhythm.
Numbers find_periods(Waves& waves) {
  constexpr double halving_spread = 0.3;  // between the quartiles of the intervals' logarithms
  Numbers clear_s;
  for (const Wave& wave : waves)
    if (wave.is_clear) clear_s.push_back(wave.time_s);
  if (clear_s.size() < 2) return {};
  const Numbers intervals = differences(clear_s);
  Numbers regularity;
  std::size_t at = 0;
  for (Wave& wave : waves) {
    while (at + 1 < intervals.size() && clear_s[at + 1] < wave.time_s) ++at;
    const NumberSpan near = around(intervals, at, neighbours);
    Numbers sorted(near.begin(), near.end());
    std::sort(sorted.begin(), sorted.end());
    wave.period_s = quantile_of_sorted(sorted, 0.5);
    const double spread = std::log(quantile_of_sorted(sorted, 0.75) / quantile_of_sorted(sorted, 0.25));
    regularity.push_back(1 / (1 + square(spread / halving_spread)));
  }
  return regularity;
}

// Centred and of length 1, so that one huge artifact weighs no more than one cycle.
void add_shape(NumberSpan signal, std::size_t place, std::size_t before, Numbers& sum) {
  const NumberSpan shape = signal.subspan(place - before, sum.size());
  const double centre = mean(shape);
  double squares = 0;
  for (const double value : shape) squares += square(value - centre);
  if (!(squares > 0)) return;
  const double scale = 1 / std::sqrt(squares);
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += (shape[i] - centre) * scale;
}

// A median would flicker where two shapes alternate.
double mean_of_middle_half(NumberSpan values) {
  Numbers sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  const std::size_t quarter = (sorted.size() + 1) / 4;
  return mean(NumberSpan(sorted).subspan(quarter, sorted.size() - 2 * quarter));
}

}  // namespace

Waves choose_cycles(Waves waves, const Rhythm& rhythm) {
  constexpr double pause = 2;  // in periods; a longer one costs no more, so nothing is invented to fill it
  const Numbers regularity = find_periods(waves);
  if (regularity.empty()) return {};
  const std::size_t none = waves.size();
  Numbers score(waves.size());
  std::vector<std::size_t> previous(waves.size(), none), best_until(waves.size());
  for (std::size_t i = 0; i < waves.size(); ++i) {
    const auto cost = [&](double periods) {
      return rhythm.weight * regularity[i] * square(std::log(periods));
    };
    double best = waves[i].time_s - waves[0].time_s < waves[i].period_s ? 0 : -cost(pause);
    for (std::size_t j = i; j-- > 0;) {
      const double interval_s = waves[i].time_s - waves[j].time_s;
      if (interval_s < rhythm.shortest_s) continue;
      const double periods = std::min(pause, interval_s / waves[i].period_s);
      const std::size_t from = periods < pause ? j : best_until[j];
      if (const double total = score[from] - cost(periods); total > best) {
        best = total;
        previous[i] = from;
      }
      if (periods >= pause) break;
    }
    score[i] = best + std::log(std::min(waves[i].size, 1.0) / rhythm.even_size);
    best_until[i] = i > 0 && score[best_until[i - 1]] >= score[i] ? best_until[i - 1] : i;
  }
  Waves cycles;
  for (std::size_t i = best_until.back(); i != none; i = previous[i]) cycles.push_back(waves[i]);
  std::reverse(cycles.begin(), cycles.end());
  return cycles;
}

void compare_shapes(Waves& cycles, NumberSpan signal, double rate_hz, double before, double after,
                    double longest_period_s) {
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const std::size_t place = cycles[i].place;
    const double period = std::min(cycles[i].period_s, longest_period_s) * rate_hz;
    const std::size_t lead = std::min(place, static_cast<std::size_t>(before * period));
    const std::size_t tail = std::min(signal.size() - place, static_cast<std::size_t>(after * period) + 1);
    Numbers own(lead + tail), others(lead + tail);
    for (std::size_t j = i - std::min(i, neighbours); j < std::min(cycles.size(), i + neighbours + 1); ++j)
      if (cycles[j].place >= lead && cycles[j].place + tail <= signal.size())
        add_shape(signal, cycles[j].place, lead, j == i ? own : others);
    double product = 0;
    for (std::size_t k = 0; k < own.size(); ++k) product += own[k] * others[k];
    cycles[i].likeness = product > 0 ? product / std::sqrt(sum_of_squares(others)) : 0;
  }
}

std::vector<Stretch> remove_noise(Waves& cycles, const Block& block, const Trust& trust) {
  Numbers likeness, typical;
  for (const Wave& cycle : cycles) likeness.push_back(cycle.likeness);
  // At the ends the window stops moving rather than shrinks, which would make luck more likely.
  const std::size_t inset = std::min(trust.reach, cycles.size() / 2);
  for (std::size_t i = 0; i < cycles.size(); ++i)
    typical.push_back(mean_of_middle_half(
        around(likeness, std::max(inset, std::min(i, cycles.size() - 1 - inset)), trust.reach)));
  Waves kept;
  std::vector<Stretch> noise;
  double noise_from_s = block.core.start_s;
  bool is_in_noise = cycles.empty();
  for (std::size_t first = 0, end = 0; first < cycles.size(); first = std::max(end, first + 1)) {
    bool is_proven = false;
    for (end = first; end < cycles.size() && typical[end] >= trust.floor; ++end)
      is_proven = is_proven || typical[end] >= trust.proof;
    if (!is_proven) {
      is_in_noise = true;
      continue;
    }
    // An average reaches a little way into the noise next to a run.
    std::size_t from = first, to = end;
    while (first > 0 && from + 1 < to && likeness[from] < trust.proof) ++from;
    while (end < cycles.size() && from + 1 < to && likeness[to - 1] < trust.proof) --to;
    if (is_in_noise) noise.push_back({noise_from_s, cycles[from].time_s - cycles[from].period_s / 2});
    is_in_noise = false;
    for (std::size_t i = from; i < to; ++i) kept.push_back(cycles[i]);
    noise_from_s = kept.back().time_s + kept.back().period_s / 2;
  }
  if (is_in_noise) noise.push_back({noise_from_s, block.core.end_s});
  cycles = std::move(kept);
  return noise;
}

}  // namespace kardia::slow
