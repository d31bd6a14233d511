#include "kardia/detect/ecg_shapes.hpp"

#include <cmath>
#include <numeric>

namespace kardia::ecg {
namespace {

constexpr int most_drafts = 16, most_shapes = 6;
constexpr float same_shape = 0.94F, surely_same = 0.95F;
// Shapes are learnt from beats with this contrast, or else from the block's cleanest.
constexpr float clean_contrast = 8, cleanest_share = 0.6F;
constexpr int least_members = 8, few_beats = 30;
// A rare shape must fit this much better for each octave, and is not tried on the smallest candidates.
constexpr float rarity_handicap = 0.0075F, least_rare_height = 0.15F;
constexpr float tiny_energy = 1e-12F;

[[gnu::always_inline]] inline float correlation(const float* window, float product, const Pattern& pattern) {
  return product / std::sqrt(dot(window, window, shape_samples) * pattern.energy + tiny_energy);
}

// One lane for each lag, over the pattern less `Trim` samples at each end.
template <int Trim>
[[gnu::always_inline]] inline int best_lag(const Floats& trace, int at, const Pattern& pattern) {
  const float* first = &trace[at - shape_lead - lanes / 2];
  Lanes sums[4] = {}, values;
  for (int k = Trim; k < shape_samples - Trim; k += 4) {
    for (int part = 0; part < 4; ++part) {
      load(values, first + k + part);
      sums[part] += values * pattern.values[k + part];
    }
  }
  const Lanes products = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  const Lanes lags{-4, -3, -2, -1, 0, 1, 2, 3};
  return at + static_cast<int>(least_of(products == most_of(products) ? lags : Lanes{} + lags[lanes - 1]));
}

[[gnu::always_inline]] inline Fit fit_at(const Floats& trace, int at, const Pattern& pattern) {
  const float* window = &trace[at - shape_lead];
  const float product = dot(window, pattern.values.data(), shape_samples);
  return {at, 0, correlation(window, product, pattern), product / (pattern.energy + tiny_energy)};
}

[[gnu::always_inline]] inline void add_beat(Pattern& pattern, const float* window, float share) {
  Lanes mean, values;
  for (int k = 0; k < shape_samples; k += lanes) {
    load(mean, &pattern.values[k]);
    load(values, window + k);
    mean += (values - mean) * share;
    store(mean, &pattern.values[k]);
  }
  pattern.energy = dot(pattern.values.data(), pattern.values.data(), shape_samples);
}

// Adds a beat to the first shape that it resembles, or starts one. The shapes stay in order of their beats.
[[gnu::always_inline]] inline void sort_beat(const Traces& traces, int at, Shapes& shapes) {
  int index = 0;
  for (; index < count_of(shapes); ++index) {
    const Fit fit = fit_at(traces.wide, best_lag<4>(traces.wide, at, shapes[index].wide), shapes[index].wide);
    if (fit.likeness < same_shape) continue;
    at = fit.at;
    break;
  }
  if (index == most_drafts) shapes[--index] = {};
  if (index == count_of(shapes)) shapes.emplace_back();
  const float share = 1 / static_cast<float>(++shapes[index].beats);
  add_beat(shapes[index].wide, &traces.wide[at - shape_lead], share);
  add_beat(shapes[index].sharp, &traces.sharp[at - shape_lead], share);
  for (; index > 0 && shapes[index].beats >= shapes[index - 1].beats; --index)
    std::swap(shapes[index], shapes[index - 1]);
}

}  // namespace

std::vector<Fit> fit_pattern(const Floats& trace, const Candidates& beats, const Pattern& pattern) {
  std::vector<Fit> fits(beats.size());
  vectorised([&] {
    // Loops of their own, so that the processor works on several beats at once.
    for (int i = 0; i < count_of(beats); ++i) fits[i].at = best_lag<0>(trace, beats[i].at, pattern);
    for (Fit& fit : fits) fit = fit_at(trace, fit.at, pattern);
    for (int i = 0; i < count_of(beats); ++i) {
      if (fits[i].likeness > surely_same) continue;
      for (const int shift : {-lanes / 2, lanes / 2}) {
        const Fit other = fit_at(trace, best_lag<0>(trace, beats[i].at + shift, pattern), pattern);
        if (other.size > fits[i].size) fits[i] = other;
      }
    }
    for (Fit& fit : fits) {
      const float* window = &trace[fit.at - shape_lead];
      fit.fraction = vertex(dot(window - 1, pattern.values.data(), shape_samples), fit.size * pattern.energy,
                            dot(window + 1, pattern.values.data(), shape_samples));
    }
  });
  return fits;
}

float likeness_at(const Floats& trace, int at, const Pattern& pattern) {
  const float* window = &trace[at - shape_lead];
  return correlation(window, dot(window, pattern.values.data(), shape_samples), pattern);
}

Shapes learn_shapes(const Traces& traces, const Candidates& beats) {
  Floats contrasts;
  for (int i = 0; i < count_of(beats); i += 1 + count_of(beats) / few_beats)
    contrasts.push_back(beats[i].contrast());
  const bool few = count_of(beats) < few_beats;
  const float least = few ? 0 : std::min<float>(clean_contrast, value_at_share(contrasts, cleanest_share));
  Shapes shapes;
  vectorised([&] {
    for (const Candidate& beat : beats)
      if (beat.contrast() >= least) sort_beat(traces, beat.at, shapes);
  });
  while (count_of(shapes) > most_shapes ||
         (shapes.size() > 1 && shapes.back().beats < (few ? 2 : least_members)))
    shapes.pop_back();
  return shapes;
}

void match_shapes(const Traces& traces, const Shapes& shapes, Candidates& candidates) {
  std::vector<int> open(candidates.size()), places(candidates.size());
  std::iota(open.begin(), open.end(), 0);
  vectorised([&] {
    for (int index = 0; index < count_of(shapes); ++index) {
      const Pattern& pattern = shapes[index].sharp;
      const float rarity =
          octaves(static_cast<float>(shapes[0].beats) / static_cast<float>(shapes[index].beats));
      for (int i = 0; i < count_of(open); ++i)
        places[i] = best_lag<4>(traces.sharp, candidates[open[i]].at, pattern);
      int kept = 0;
      for (int i = 0; i < count_of(open); ++i) {
        Candidate& candidate = candidates[open[i]];
        const Fit fit = fit_at(traces.sharp, places[i], pattern);
        if (fit.likeness > candidate.likeness + rarity_handicap * (rarity - candidate.rarity)) {
          candidate.shape = index;
          candidate.likeness = fit.likeness;
          candidate.size = fit.size;
          candidate.rarity = rarity;
        }
        open[kept] = open[i];
        kept += static_cast<int>(candidate.likeness < surely_same) &
                static_cast<int>(candidate.height > least_rare_height * candidate.level);
      }
      open.resize(kept);
    }
  });
}

}  // namespace kardia::ecg
