#include "kardia/detect/breath_waves.hpp"

#include <array>
#include <cmath>

namespace kardia::breath {
namespace {

using slow::Block;
using slow::Wave;
using slow::Waves;

// The signal is smoothed ever more, by half an octave a rung. The difference between two rungs that are two
// octaves apart is a band, which favours periods of ten times its lower rung's smoothing.
constexpr double finest_s = 0.1, period_in_smoothings = 10;
constexpr std::size_t band_rungs = 4;
// The fastest bands also hold the heartbeat, and the slowest hold drift.
constexpr std::array band_weights{0.5, 0.7, 0.9, 1.0, 1.0, 0.9, 0.75, 0.6, 0.5};
constexpr double cell_s = 1, longest_period_s = 25;

using Ladder = std::vector<Numbers>;

double smoothing_s(double rung) { return finest_s * std::exp2(rung / 2); }

Ladder ladder_of(const Block& block) {
  Ladder ladder{slow::smoothed(block.values, finest_s * block.rate_hz)};
  while (ladder.size() < band_weights.size() + band_rungs) {
    // Smoothing twice alike widens by half an octave.
    const double sd = smoothing_s(real(ladder.size() - 1)) * block.rate_hz;
    ladder.push_back(slow::smoothed(ladder.back(), sd, static_cast<std::size_t>(std::max(1.0, sd / 2))));
  }
  return ladder;
}

// For each cell, the band in which the breathing lies. It changes gradually, and so has fractions.
Numbers strongest_bands(const Ladder& ladder, std::size_t cell) {
  constexpr std::size_t reach = 15;
  constexpr double blur = 2;  // both in cells
  const std::size_t cells = (ladder[0].size() + cell - 1) / cell;
  Numbers best(cells), strongest(cells);
  for (std::size_t band = 0; band < band_weights.size(); ++band) {
    Numbers sizes(cells);
    for (std::size_t i = 0; i < ladder[0].size(); ++i)
      sizes[i / cell] += std::abs(ladder[band][i] - ladder[band + band_rungs][i]);
    sizes = slow::smoothed(sizes, blur);
    for (std::size_t i = 0; i < cells; ++i) {
      const double strength = band_weights[band] * slow::median_around(sizes, i, reach);
      if (strength <= strongest[i]) continue;
      strongest[i] = strength;
      best[i] = real(band);
    }
  }
  return slow::smoothed(best, blur);
}

double between(NumberSpan values, double place) {
  const auto below = std::min(static_cast<std::size_t>(place), values.size() - 1);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], place - real(below));
}

// The signal as smooth as its band is, shifted by some rungs.
Numbers along_bands(const Ladder& ladder, NumberSpan bands, std::size_t cell, double shift, double highest) {
  Numbers result(ladder[0].size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    const double rung = std::clamp(between(bands, real(i) / real(cell)) + shift, 0.0, highest);
    const auto below = std::min(static_cast<std::size_t>(rung), ladder.size() - 2);
    result[i] = std::lerp(ladder[below][i], ladder[below + 1][i], rung - real(below));
  }
  return result;
}

struct Views {
  std::size_t cell;
  Numbers bands;
  Numbers fine;   // for timing
  Numbers level;  // without ripple or drift
  Numbers shape;  // without drift, but with the noise that tells it from breathing
  Numbers rough;  // what the least smoothing takes away
};

Views views_of(const Block& block) {
  constexpr double highest_rung = 5, highest_fine_rung = 4, drift_shift = 6;
  const Ladder ladder = ladder_of(block);
  Views views{block.samples_in(cell_s), {}, {}, {}, ladder[0], block.values};
  views.bands = strongest_bands(ladder, views.cell);
  views.fine = along_bands(ladder, views.bands, views.cell, -1, highest_fine_rung);
  views.level = along_bands(ladder, views.bands, views.cell, 0, highest_rung);
  const Numbers drift = along_bands(ladder, views.bands, views.cell, drift_shift, real(ladder.size() - 1));
  for (std::size_t i = 0; i < drift.size(); ++i) {
    views.level[i] -= drift[i];
    views.shape[i] -= drift[i];
    views.rough[i] -= ladder[0][i];
  }
  return views;
}

// The usual depth of a breath, for each cell. It looks far enough to see past a held breath.
Numbers usual_depths(const Block& block, const Views& views) {
  constexpr std::size_t reach = 30, far_reach = 90;  // in cells
  constexpr double periods = 0.7, least_share = 0.4;
  Numbers ranges, usual;
  for (std::size_t i = 0; i < views.bands.size(); ++i) {
    const std::size_t half = block.samples_in(periods * period_in_smoothings * smoothing_s(views.bands[i]));
    const auto [low, high] = extremes(slow::around(views.level, i * views.cell, half));
    ranges.push_back(high - low);
  }
  for (std::size_t i = 0; i < ranges.size(); ++i)
    usual.push_back(std::max(slow::median_around(ranges, i, reach),
                             least_share * slow::median_around(ranges, i, far_reach)));
  return usual;
}

// How far the signal falls on its shallower side before it passes the peak again.
double prominence(NumberSpan level, std::size_t peak, std::size_t reach) {
  double left = level[peak], right = level[peak];
  for (std::size_t i = peak; i-- > peak - std::min(peak, reach) && level[i] < level[peak];)
    left = std::min(left, level[i]);
  for (std::size_t i = peak + 1; i < std::min(level.size(), peak + reach) && level[i] <= level[peak]; ++i)
    right = std::min(right, level[i]);
  return level[peak] - std::max(left, right);
}

Waves find_peaks(const Block& block, const Views& views) {
  constexpr double least_size = 0.1, clear_size = 0.35, reach_s = 12;
  const Numbers usual = usual_depths(block, views);
  const Numbers& level = views.level;
  Waves waves;
  for (std::size_t i = 1; i + 1 < level.size(); ++i) {
    if (level[i] <= level[i - 1] || level[i] < level[i + 1] || !(usual[i / views.cell] > 0)) continue;
    const double size = prominence(level, i, block.samples_in(reach_s)) / usual[i / views.cell];
    const double time_s = block.time_s(real(i));
    if (size >= least_size && !slow::overlaps(block.holes, {time_s, time_s}))
      waves.push_back({.place = i, .time_s = time_s, .size = size, .is_clear = size >= clear_size});
  }
  return waves;
}

// Where the movement between two turning points sets out, after any pause. It starts as a parabola does,
// so it takes as long again to go four times as far.
double onset(NumberSpan fine, std::size_t from, std::size_t to) {
  constexpr double near_share = 0.08;
  const auto gone = [&](std::size_t i) { return (fine[i] - fine[from]) / (fine[to] - fine[from]); };
  std::size_t at = from;
  while (gone(at) < 0.5) ++at;
  const auto passing = [&](double share) {
    while (gone(at) > share) --at;
    return real(at) + (share - gone(at)) / (gone(at + 1) - gone(at));
  };
  const double far = passing(4 * near_share), near = passing(near_share);
  return std::max(real(from), 2 * near - far);
}

// A sensor at the end of its range hides the turn, which is then most likely in the middle.
std::optional<double> middle_of_clipping(NumberSpan values, std::size_t place) {
  std::size_t first = place, last = place;
  while (first > 0 && values[first - 1] == values[place]) --first;
  while (last + 1 < values.size() && values[last + 1] == values[place]) ++last;
  return last > first + 1 ? std::optional(real(first + last) / 2) : std::nullopt;
}

std::vector<Breath> time_phases(const Block& block, NumberSpan fine, const Waves& peaks) {
  constexpr double longest_phase_s = 15;
  const std::size_t reach = block.samples_in(longest_phase_s);
  const auto lowest = [&](std::size_t first, std::size_t last) {
    return first + static_cast<std::size_t>(std::min_element(&fine[first], &fine[last] + 1) - &fine[first]);
  };
  std::vector<Breath> breaths;
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const std::size_t place = peaks[i].place;
    const std::size_t from =
        lowest(std::max(i > 0 ? peaks[i - 1].place : 0, place - std::min(place, reach)), place);
    const std::size_t to =
        lowest(place, std::min(i + 1 < peaks.size() ? peaks[i + 1].place : fine.size() - 1, place + reach));
    if (fine[place] <= std::max(fine[from], fine[to])) continue;
    const std::size_t top =
        from + static_cast<std::size_t>(std::max_element(&fine[from], &fine[to]) - &fine[from]);
    const double exhale = middle_of_clipping(block.values, top).value_or(onset(fine, top, to));
    breaths.push_back({block.time_s(onset(fine, from, top)), block.time_s(exhale)});
  }
  return breaths;
}

// Panting is as fast as a slow heart, but it is nearly a sine, which a pulse or an ECG is not.
bool could_be_breath(const Block& block, const Views& views, const Wave& peak) {
  constexpr double shortest_period_s = 0.85, slowest_heart_s = 1.6, most_roughness = 0.33;
  if (peak.period_s < shortest_period_s || peak.period_s > longest_period_s) return false;
  if (peak.period_s > slowest_heart_s) return true;
  const std::size_t reach = block.samples_in(peak.period_s);
  return standard_deviation(slow::around(views.rough, peak.place, reach)) <
         most_roughness * standard_deviation(slow::around(views.shape, peak.place, reach));
}

}  // namespace

Found find_breaths(const Block& block) {
  constexpr slow::Rhythm rhythm{.shortest_s = 0.6, .even_size = 0.28, .weight = 1.5};
  constexpr slow::Trust trust{.reach = 7, .floor = 0.3, .proof = 0.8};
  constexpr double shape_reach = 0.75;
  const Views views = views_of(block);
  Waves peaks = slow::choose_cycles(find_peaks(block, views), rhythm);
  slow::compare_shapes(peaks, views.shape, block.rate_hz, shape_reach, shape_reach, longest_period_s);
  for (Wave& peak : peaks)
    if (!could_be_breath(block, views, peak)) peak.likeness = 0;
  Found found;
  found.doubted = peaks.size();
  found.noise = slow::remove_noise(peaks, block, trust);
  found.doubted -= peaks.size();
  found.breaths = time_phases(block, views.fine, peaks);
  return found;
}

}  // namespace kardia::breath
