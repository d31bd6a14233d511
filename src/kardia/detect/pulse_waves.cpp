#include "kardia/detect/pulse_waves.hpp"

#include <cmath>
#include <numbers>

namespace kardia::pulse {
namespace {

using slow::Block;
using slow::Wave;
using slow::Waves;

constexpr double smoothing_s = 0.03, baseline_s = 0.5;
constexpr double edge_s = 2 * smoothing_s;  // the slope is unknown this near an end
constexpr double longest_interval_s = 2.2;

// The usual steepest slope of a pulse, for each cell of the block.
Numbers usual_slopes(NumberSpan slope, std::size_t cell) {
  constexpr std::size_t beat_reach = 3, usual_reach = 12;  // in cells
  Numbers steepest, of_beat, usual;
  for (std::size_t first = 0; first < slope.size(); first += cell)
    steepest.push_back(extremes(slope.subspan(first, std::min(cell, slope.size() - first))).second);
  for (std::size_t i = 0; i < steepest.size(); ++i)
    of_beat.push_back(extremes(slow::around(steepest, i, beat_reach)).second);
  for (std::size_t i = 0; i < steepest.size(); ++i)
    usual.push_back(slow::median_around(of_beat, i, usual_reach));
  return usual;
}

// The centre of the slope's upper half moves less with noise than its peak does. Nothing if a steeper
// point shares that half, or if the block cuts it.
std::optional<Wave> upstroke_at(const Block& block, NumberSpan slope, std::size_t peak) {
  const double half = slope[peak] / 2;
  std::size_t first = peak, last = peak;
  while (first > 0 && slope[first] > half)
    if (slope[--first] >= slope[peak]) return std::nullopt;
  while (last + 1 < slope.size() && slope[last] > half)
    if (slope[++last] > slope[peak]) return std::nullopt;
  const std::size_t edge = block.samples_in(edge_s);
  if (first < edge || last + edge >= slope.size()) return std::nullopt;
  double area = 0, moment = 0;
  for (std::size_t i = first + 1; i < last; ++i) {
    area += slope[i] - half;
    moment += (slope[i] - half) * real(i);
  }
  const double from = real(first) + (half - slope[first]) / (slope[first + 1] - slope[first]);
  const double to = real(last) - (half - slope[last]) / (slope[last - 1] - slope[last]);
  return Wave{.place = static_cast<std::size_t>(std::lround(moment / area)),
              .time_s = block.time_s(moment / area),
              .width_s = (to - from) / block.rate_hz};
}

Waves find_upstrokes(const Block& block, NumberSpan slope) {
  constexpr double cell_s = 0.25, least_size = 0.06;
  constexpr double hole_reach_s = 0.1;  // the step at a hole's edge is no upstroke
  const std::size_t cell = block.samples_in(cell_s);
  const Numbers usual = usual_slopes(slope, cell);
  Waves waves;
  for (std::size_t i = 1; i + 1 < slope.size(); ++i) {
    if (slope[i] <= slope[i - 1] || slope[i] < slope[i + 1]) continue;
    if (!(usual[i / cell] > 0) || slope[i] < least_size * usual[i / cell]) continue;
    std::optional<Wave> wave = upstroke_at(block, slope, i);
    if (!wave || slow::overlaps(block.holes, {wave->time_s - hole_reach_s, wave->time_s + hole_reach_s}))
      continue;
    wave->size = slope[i] / usual[i / cell];
    waves.push_back(*wave);
  }
  return waves;
}

// A lesser wave soon after a pulse is probably its dicrotic wave.
void mark_clear(Waves& waves) {
  constexpr double clear_size = 0.2, dicrotic_s = 0.45, dicrotic_share = 0.65, dicrotic_discount = 0.35;
  const Waves original = waves;
  for (std::size_t i = 0; i < waves.size(); ++i) {
    const Wave& own = original[i];
    bool is_dicrotic = false, is_outdone = false;
    for (std::size_t j = i; j-- > 0 && own.time_s - original[j].time_s < dicrotic_s;) {
      is_dicrotic = is_dicrotic || own.size < dicrotic_share * original[j].size;
      is_outdone = is_outdone ||
                   (own.time_s - original[j].time_s < shortest_interval_s && original[j].size >= own.size);
    }
    for (std::size_t j = i + 1; j < waves.size() && original[j].time_s - own.time_s < shortest_interval_s;
         ++j)
      is_outdone = is_outdone || original[j].size > own.size;
    waves[i].is_clear = own.size >= clear_size && !is_dicrotic && !is_outdone;
    if (is_dicrotic) waves[i].size *= dicrotic_discount;
  }
}

// A QRS complex or a trigger: it is abrupt, and falls at once or as steeply as it rose.
bool is_spike(const Block& block, NumberSpan slope, const Wave& wave) {
  constexpr double step_s = 0.075;  // the width that smoothing gives a step
  constexpr double abrupt_s = 0.11, abrupt_periods = 0.16;
  constexpr double at_once_s = 0.06, early_fall = 0.25, late_fall = 0.92;
  const bool is_step = wave.width_s < step_s;
  const bool is_abrupt = wave.width_s < std::min(abrupt_s, abrupt_periods * wave.period_s);
  if (!is_step && !is_abrupt) return false;
  const NumberSpan rest = slope.subspan(wave.place);
  const double fall_near = -extremes(slow::around(slope, wave.place, block.samples_in(at_once_s))).first;
  const double fall_after = -extremes(slow::around(rest, 0, block.samples_in(wave.period_s))).first;
  // A racing heart's upstroke can be as short as a step, but it fills more of its period.
  return fall_after > late_fall * rest[0] || (is_abrupt && (is_step || fall_near > early_fall * rest[0]));
}

// What smoothing took away is hum that dwarfs the wave, or the QRS complex that goes with a T wave.
bool is_outweighed(const Block& block, const Slopes& slopes, const Wave& wave) {
  constexpr double most_hum = 5, most_spike = 0.6;  // against a usual pulse's height
  constexpr double spike_crest = 8;                 // noise stays closer to its median
  const NumberSpan near = slow::around(slopes.rough, wave.place, block.samples_in(wave.period_s / 2));
  Numbers rough(near.begin(), near.end());
  for (double& value : rough) value = std::abs(value);
  const double height = slopes.quick[wave.place] * wave.width_s / std::min(wave.size, 1.0);
  const double most = extremes(rough).second;
  if (most < most_spike * height) return false;
  const double usual = median(std::move(rough));
  return usual > most_hum * height || most > spike_crest * usual;
}

// Tremor and brain rhythms rise again before a heart could.
bool is_ringing(const Block& block, NumberSpan slope, const Wave& wave) {
  constexpr double reach_s = 0.2, share = 0.7;
  const NumberSpan near = slow::around(slope, wave.place, block.samples_in(reach_s));
  const double level = share * slope[wave.place];
  std::size_t rises = 0;
  for (std::size_t i = 1; i < near.size(); ++i) rises += near[i - 1] < level && near[i] >= level ? 1 : 0;
  return rises > 1;
}

// Other signals repeat themselves too.
bool could_be_arterial(const Block& block, const Slopes& slopes, const Wave& wave) {
  constexpr double widest_s = 0.3;   // a breath takes longer
  constexpr double full_size = 0.6;  // a weak early pulse is narrow, since it rides on the last one's fall
  if (wave.width_s > widest_s || wave.period_s > longest_interval_s) return false;
  if (is_outweighed(block, slopes, wave)) return false;
  return wave.size < full_size ||
         !(is_spike(block, slopes.quick, wave) || is_ringing(block, slopes.quick, wave));
}

}  // namespace

Slopes slopes_of(const Block& block) {
  constexpr std::size_t baseline_stride = 5;
  const Numbers smooth = slow::smoothed(block.values, smoothing_s * block.rate_hz);
  const std::size_t count = smooth.size(), edge = block.samples_in(edge_s);
  Slopes slopes{Numbers(count), {}, block.values};
  for (std::size_t i = 0; i < count; ++i) slopes.rough[i] -= smooth[i];
  for (std::size_t i = edge; i + edge < count; ++i)
    slopes.quick[i] = (smooth[i + 1] - smooth[i - 1]) * block.rate_hz / 2;
  const double sd = baseline_s * block.rate_hz;
  slopes.baseline = slow::smoothed(slopes.quick, sd, baseline_stride);
  // Near an end, part of the mean's weight falls on nothing.
  const auto lost = [&](std::size_t inside) {
    return real(inside) > 4 * sd ? 0 : std::erfc((real(inside) + 0.5) / sd / std::numbers::sqrt2) / 2;
  };
  for (std::size_t i = edge; i + edge < count; ++i) {
    slopes.baseline[i] /= 1 - lost(i - edge) - lost(count - 1 - edge - i);
    slopes.quick[i] -= slopes.baseline[i];
  }
  return slopes;
}

double uprightness(const Block& block, const Slopes& slopes) {
  constexpr double vote_s = 2.5;
  const std::size_t length = block.samples_in(vote_s);
  double votes = 0;
  for (std::size_t first = 0; first + length <= slopes.quick.size(); first += length) {
    if (slow::overlaps(block.holes, {block.time_s(real(first)), block.time_s(real(first + length))}))
      continue;
    double cubes = 0, sizes = 0;
    for (const double slope : NumberSpan(slopes.quick).subspan(first, length)) {
      cubes += slope * square(slope);
      sizes += std::abs(slope) * square(slope);
    }
    if (sizes > 0) votes += cubes / sizes;
  }
  return votes;
}

Waves find_pulses(const Block& block, const Slopes& slopes) {
  constexpr slow::Rhythm rhythm{.shortest_s = shortest_interval_s, .even_size = 0.22, .weight = 2.5};
  constexpr double shape_before = 0.35, shape_after = 0.65, longest_shape_s = 1;
  Waves waves = find_upstrokes(block, slopes.quick);
  mark_clear(waves);
  Waves pulses = slow::choose_cycles(std::move(waves), rhythm);
  slow::compare_shapes(pulses, slopes.quick, block.rate_hz, shape_before, shape_after, longest_shape_s);
  for (Wave& wave : pulses)
    if (!could_be_arterial(block, slopes, wave)) wave.likeness = 0;
  return pulses;
}

}  // namespace kardia::pulse
