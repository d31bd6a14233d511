#include "kardia/detect/ecg_path.hpp"

#include <cmath>

namespace kardia::ecg {
namespace {

constexpr float prominent_share = 0.55F;
// A candidate this near to a much taller one may be its P or T wave.
constexpr int wave_reach = 45;
constexpr float wave_share = 0.69F;
// Unless the heart is so fast that the gap is this share of the usual interval.
constexpr float wave_interval = 0.75F;

// Evidence is in rough log odds, and heights and contrasts count by the octave. Where the signal is quiet,
// any clear deflection is a beat. In noise, only one of a known shape and size is.
constexpr float quiet_prior = 4, noisy_prior = 6;
constexpr float quiet_shortfall = 1.6F, noisy_shortfall = 3.1F, full_height = -0.3F;
constexpr float quiet_likeness = 2.3F, noisy_likeness = 14;
constexpr float even_likeness = 0.85F, least_likeness = 0.47F;
constexpr float contrast_weight = 1.4F, even_contrast = 2.8F, full_contrast = 4.5F;
constexpr float excess_weight = 0.44F, size_weight = 0.83F, rarity_weight = 0.22F;
// Octaves from the noise up to the beats.
constexpr float quiet_headroom = 4.2F, noisy_headroom = 3.1F;
constexpr float hopeless_evidence = -4;

// The cost of an interval levels off, so that a clear beat is taken however early or late it comes.
constexpr float early_cost = 1.9F, late_cost = 1.7F, least_spread = 0.072F, unrest_spread = 5.7F;
// An interval of fewer samples than `hurried` costs more, up to `hurry_cost` at the refractory time.
constexpr float hurry_cost = 7.5F, wave_cost = 2.2F;
constexpr int hurried = 42;
// Beyond this many usual intervals, every gap costs the same.
constexpr float longest_expected = 1.7F;

// The local height lies below the median, since tall ectopic beats may be every other one.
constexpr int level_beats = 11, level_rank = 4;
// So does the unrest, since one ectopic beat makes three large changes.
constexpr int rhythm_beats = 15, unrest_rank = 5;

struct Node {
  int candidate, at;
  float height, evidence, interval, spread;
  float total = 0;
  int previous = -1;
  int best = -1;  // of the nodes up to this one
};

float evidence_for(const Candidate& candidate, float level) {
  const float height = octaves(candidate.height / level), contrast = octaves(candidate.contrast());
  const float noisy = within((quiet_headroom - contrast + height) / (quiet_headroom - noisy_headroom), 0, 1);
  const auto blend = [noisy](float in_quiet, float in_noise) {
    return in_quiet + noisy * (in_noise - in_quiet);
  };
  const float strangeness = excess_weight * within(height, 0, 2) +
                            size_weight * within(std::abs(octaves(candidate.size)), 0, 2) +
                            rarity_weight * candidate.rarity;
  return blend(quiet_prior, noisy_prior) - noisy * strangeness -
         blend(quiet_shortfall, noisy_shortfall) * std::max<float>(full_height - height, 0) +
         blend(quiet_likeness, noisy_likeness) *
             (std::max<float>(candidate.likeness, least_likeness) - even_likeness) +
         contrast_weight * (std::min<float>(contrast, full_contrast) - even_contrast);
}

std::vector<Node> weigh(const Candidates& candidates, const Candidates& guess) {
  Floats heights;
  heights.reserve(guess.size());
  for (const Candidate& beat : guess) heights.push_back(beat.height);
  const Floats levels = running_rank<level_beats, level_rank>(heights);
  const Rhythm rhythm = rhythm_of(guess);
  std::vector<Node> nodes;
  nodes.reserve(candidates.size());
  int near = 0;
  for (int i = 0; i < count_of(candidates); ++i) {
    const Candidate& candidate = candidates[i];
    while (near + 1 < count_of(guess) && guess[near].at + guess[near + 1].at < 2 * candidate.at) ++near;
    const float evidence = evidence_for(candidate, levels[near]);
    if (evidence > hopeless_evidence)
      nodes.push_back({i, candidate.at, candidate.height, evidence, rhythm.usual[near],
                       least_spread + unrest_spread * rhythm.unrest[near]});
  }
  return nodes;
}

float interval_cost(const Node& from, const Node& to) {
  const auto interval = static_cast<float>(to.at - from.at);
  const float miss = interval - to.interval, spread = to.spread * to.interval;
  float cost = (miss < 0 ? early_cost : late_cost) * miss * miss / (miss * miss + spread * spread);
  if (interval < wave_reach && interval < wave_interval * to.interval) {
    cost += hurry_cost * std::max(0.0F, hurried - interval) / (hurried - refractory);
    if (std::min(from.height, to.height) < wave_share * std::max(from.height, to.height)) cost += wave_cost;
  }
  return cost;
}

// Finds the best way to reach each node, and returns the last node of the best way of all.
int link(std::vector<Node>& nodes) {
  int best = -1;
  for (int i = 0; i < count_of(nodes); ++i) {
    Node& node = nodes[i];
    const int earliest = node.at - std::max(refractory, static_cast<int>(longest_expected * node.interval));
    float total = earliest < padding ? 0 : -late_cost;
    int previous = -1, from = i - 1;
    const auto consider = [&](int index, float reached) {
      previous = reached > total ? index : previous;
      total = std::max(total, reached);
    };
    for (; from >= 0 && nodes[from].at > earliest; --from)
      if (node.at - nodes[from].at >= refractory)
        consider(from, nodes[from].total - interval_cost(nodes[from], node));
    if (from >= 0) consider(nodes[from].best, nodes[nodes[from].best].total - late_cost);
    node.total = total + node.evidence;
    node.previous = previous;
    if (best < 0 || node.total > nodes[best].total) best = i;
    node.best = best;
  }
  return best;
}

}  // namespace

Candidates prominent_candidates(const Candidates& candidates) {
  Candidates beats;
  beats.reserve(candidates.size());
  for (const Candidate& next : candidates) {
    if (next.height < prominent_share * next.level) continue;
    const int gap = beats.empty() ? wave_reach : next.at - beats.back().at;
    if (gap < wave_reach) {
      const auto [low, high] = std::minmax(next.height, beats.back().height);
      if (gap < refractory || low < wave_share * high) {
        if (next.height > beats.back().height) beats.back() = next;
        continue;
      }
    }
    beats.push_back(next);
  }
  return beats;
}

Rhythm rhythm_of(const Candidates& beats) {
  const int count = count_of(beats);
  Floats intervals(count, working_rate), pairs(count), changes(count);
  for (int i = 1; i < count; ++i) intervals[i] = static_cast<float>(beats[i].at - beats[i - 1].at);
  if (count > 1) intervals[0] = intervals[1];
  for (int i = 0; i < count; ++i) {
    const float next = intervals[i + 1 < count ? i + 1 : std::max(0, i - 1)];
    pairs[i] = (intervals[i] + next) / 2;
    changes[i] = std::abs(intervals[i] - next) / pairs[i];
  }
  return {intervals, running_rank<rhythm_beats>(pairs), running_rank<rhythm_beats, unrest_rank>(changes)};
}

Candidates best_path(const Candidates& candidates, const Candidates& guess) {
  if (guess.empty()) return {};
  std::vector<Node> nodes = weigh(candidates, guess);
  Candidates beats;
  beats.reserve(nodes.size());
  for (int i = link(nodes); i >= 0; i = nodes[i].previous) beats.push_back(candidates[nodes[i].candidate]);
  std::reverse(beats.begin(), beats.end());
  return beats;
}

}  // namespace kardia::ecg
