#include "kardia/detect/pulse_waves.hpp"

#include <cmath>

namespace kardia::pulse {
namespace {

using slow::Block;
using slow::Wave;
using slow::Waves;

constexpr double smoothing_s = 0.03, baseline_s = 0.5;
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
  if (slope[first] > half || slope[last] > half) return std::nullopt;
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

// Other signals repeat themselves too.
bool could_be_arterial(const Block& block, const Slopes& slopes, const Wave& wave) {
  constexpr double narrowest_s = 0.08;  // a step or a QRS complex is over sooner
  constexpr double widest_s = 0.3;      // and a breath takes longer
  constexpr double edge_s = 0.09, edge_share = 0.2, edge_fall = 0.85;
  constexpr double most_roughness = 5;  // hum, against the pulse's height
  constexpr double ringing_s = 0.2, ringing_share = 0.7;
  if (wave.width_s < narrowest_s || wave.width_s > widest_s || wave.period_s > longest_interval_s)
    return false;
  const double rise = slopes.quick[wave.place];
  const std::size_t period = block.samples_in(wave.period_s);
  // A blurred trigger falls as abruptly as it rose.
  const double fall = -extremes(slow::around(slopes.quick, wave.place, period)).first;
  if (wave.width_s < std::min(edge_s, edge_share * wave.period_s) && fall > edge_fall * rise) return false;
  // Tremor and brain rhythms rise again before a heart could.
  const NumberSpan near = slow::around(slopes.quick, wave.place, block.samples_in(ringing_s));
  std::size_t rises = 0;
  for (std::size_t i = 1; i < near.size(); ++i)
    rises += near[i - 1] < ringing_share * rise && near[i] >= ringing_share * rise ? 1 : 0;
  const NumberSpan rough = slow::around(slopes.rough, wave.place, period / 2);
  return rises < 2 &&
         std::sqrt(sum_of_squares(rough) / real(rough.size())) < most_roughness * rise * wave.width_s;
}

}  // namespace

Slopes slopes_of(const Block& block) {
  constexpr std::size_t baseline_stride = 5;
  const Numbers smooth = slow::smoothed(block.values, smoothing_s * block.rate_hz);
  Slopes slopes{Numbers(smooth.size()), {}, block.values};
  for (std::size_t i = 1; i + 1 < smooth.size(); ++i)
    slopes.quick[i] = (smooth[i + 1] - smooth[i - 1]) * block.rate_hz / 2;
  slopes.baseline = slow::smoothed(slopes.quick, baseline_s * block.rate_hz, baseline_stride);
  for (std::size_t i = 0; i < smooth.size(); ++i) {
    slopes.quick[i] -= slopes.baseline[i];
    slopes.rough[i] -= smooth[i];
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
