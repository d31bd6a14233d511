#include <cmath>

#include "kardia/detect/detection.hpp"
#include "kardia/detect/pulse_waves.hpp"

namespace kardia::pulse {
namespace {

constexpr slow::Reading reading{
    .least_rate_hz = 100, .core_s = 240, .margin_s = 30, .bridge_s = 0.06, .flat_s = 1.5};
constexpr slow::Trust trust{.reach = 7, .floor = 0.5, .proof = 0.9};
constexpr double lowest_rate_hz = 12, highest_rate_hz = 1e9;

// How many times faster than a human's its heart is.
double pace_of(Species species) {
  constexpr double paces[] = {1, 1.25, 3, 4.5, 7, 1.2, 1.5};
  return paces[static_cast<std::size_t>(species)];
}

// What the signal holds if it is read one way up.
struct Findings {
  Numbers time_s;
  Numbers likeness;
  Numbers sway;  // the baseline's slope, against the upstroke's
  std::vector<bool> is_doubtful;
  std::vector<Stretch> unusable;
  double doubted = 0;  // waves that were taken for noise
};

// A heart that rests this long cannot be told from a sensor that has slipped.
std::vector<Stretch> silences(const slow::Waves& pulses) {
  constexpr double longest_s = 3, most_periods = 2.5;
  std::vector<Stretch> found;
  for (std::size_t i = 1; i < pulses.size(); ++i)
    if (pulses[i].time_s - pulses[i - 1].time_s > std::max(longest_s, most_periods * pulses[i].period_s))
      found.push_back({pulses[i - 1].time_s + shortest_interval_s, pulses[i].time_s - shortest_interval_s});
  return found;
}

void add_block(const slow::Block& block, const Slopes& slopes, Findings& found) {
  constexpr double sure_likeness = 0.7, sure_size = 0.2;
  slow::Waves pulses = block.is_switch ? slow::Waves() : find_pulses(block, slopes);
  found.doubted += real(pulses.size());
  slow::add_within_core(block, slow::remove_noise(pulses, block, trust), found.unusable);
  found.doubted -= real(pulses.size());
  slow::add_within_core(block, block.holes, found.unusable);
  slow::add_within_core(block, silences(pulses), found.unusable);
  for (const slow::Wave& wave : pulses) {
    if (wave.time_s < block.core.start_s || wave.time_s >= block.core.end_s) continue;
    if (!found.time_s.empty() && wave.time_s - found.time_s.back() < shortest_interval_s) continue;
    found.time_s.push_back(wave.time_s);
    found.likeness.push_back(wave.likeness);
    found.sway.push_back(std::abs(slopes.baseline[wave.place] / slopes.quick[wave.place]));
    found.is_doubtful.push_back(wave.likeness < sure_likeness || wave.size < sure_size);
  }
}

// Breathing shortens intervals by degrees, and often. A premature beat comes abruptly, a longer interval
// follows it, and it stands out from the changes around it.
bool is_premature(NumberSpan intervals, std::size_t i) {
  constexpr double share = 0.85, usual_changes = 3.5, certain_share = 0.65;
  constexpr std::size_t reach = 10;
  if (i == 0 || i + 1 >= intervals.size()) return false;
  const double shorter_neighbour = std::min(intervals[i - 1], intervals[i + 1]);
  if (intervals[i] > share * std::min(intervals[i - 1], slow::median_around(intervals, i, reach)))
    return false;
  if (intervals[i] > share * shorter_neighbour) return false;
  Numbers changes = differences(slow::around(intervals, i, reach));
  for (double& change : changes) change = std::abs(change);
  return intervals[i] < certain_share * shorter_neighbour ||
         intervals[i - 1] - intervals[i] > usual_changes * median(changes);
}

DetectedBeats conclude(Findings found, double duration_s, double pace) {
  constexpr std::size_t fewest_beats = 4;
  constexpr double least_share = 0.1;  // in hours of noise, some waves are alike by chance
  // The heart also ripples a breathing signal, but unevenly, and on a baseline that moves as fast.
  constexpr double most_ripple = 0.02;
  DetectedBeats result;
  result.duration_s = duration_s / pace;
  result.unusable = slow::merged(std::move(found.unusable));
  const Numbers intervals = differences(found.time_s);
  double likeness = 0, alike = 0;
  for (std::size_t i = 0; i < found.time_s.size(); ++i) {
    if (slow::overlaps(result.unusable, {found.time_s[i], found.time_s[i]})) continue;
    result.time_s.push_back(found.time_s[i] / pace);
    result.labels += found.is_doubtful[i] ? 'Q' : i > 0 && is_premature(intervals, i - 1) ? 'S' : 'N';
    likeness += square(found.likeness[i]);
    if (found.likeness[i] >= trust.proof) ++alike;
  }
  const double beats = real(result.time_s.size());
  const double sway = median(std::move(found.sway));
  if (beats < fewest_beats || alike < least_share * found.doubted ||
      sway * (1 - likeness / beats) > most_ripple) {
    result.time_s.clear();
    result.labels.clear();
    result.unusable.clear();
    if (duration_s > 0) result.unusable.push_back({0, result.duration_s});
    return result;
  }
  double usable = 1;
  for (Stretch& stretch : result.unusable) {
    usable -= (stretch.end_s - stretch.start_s) / duration_s;
    stretch = {stretch.start_s / pace, stretch.end_s / pace};
  }
  result.quality = std::clamp(usable * likeness / beats / (1 + sway), 0.0, 1.0);
  return result;
}

DetectedBeats detect(SampleStream& samples, double rate_hz, Species species) {
  constexpr double shortest_s = 4;
  const double pace = pace_of(species);
  if (!(rate_hz / pace >= lowest_rate_hz && rate_hz <= highest_rate_hz)) {
    DetectedBeats nothing;
    nothing.problem = "its sampling rate does not suit a pulse wave";
    return nothing;
  }
  slow::BlockReader reader(samples, rate_hz / pace, reading);
  // Both are kept to the end, so that a bad start cannot turn the rest upside down.
  Findings upright, inverted;
  double votes = 0;
  bool is_blank = true;
  while (const std::optional<slow::Block> block = reader.next()) {
    is_blank = is_blank && block->is_blank;
    Slopes slopes = slopes_of(*block);
    votes += uprightness(*block, slopes);
    add_block(*block, slopes, upright);
    for (double& slope : slopes.quick) slope = -slope;
    add_block(*block, slopes, inverted);
  }
  DetectedBeats result = conclude(std::move(votes >= 0 ? upright : inverted), reader.duration_s(), pace);
  if (result.time_s.empty())
    result.problem = reader.duration_s() < shortest_s ? "it is too short"
                     : is_blank                       ? "it is flat"
                                                      : "it has no repeating pulse wave";
  return result;
}

}  // namespace
}  // namespace kardia::pulse

namespace kardia {

DetectedBeats detect_pulses(SampleStream& samples, double rate_hz, Species species) {
  return pulse::detect(samples, rate_hz, species);
}

}  // namespace kardia
