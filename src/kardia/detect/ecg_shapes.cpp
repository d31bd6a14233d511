#include "kardia/detect/ecg_shapes.hpp"

#include <cmath>

namespace kardia::ecg {
namespace {

constexpr int lags = 2 * lanes;
constexpr int most_drafts = 16, most_shapes = 6;
constexpr float same_shape = 0.944F, surely_same = 0.95F;
// Shapes are learnt from beats with this contrast, or else from the block's cleanest.
constexpr float clean_contrast = 8, cleanest_share = 0.6F;
constexpr int least_members = 3, few_beats = 30;
constexpr float tiny_energy = 1e-12F;

[[gnu::always_inline]] inline float correlation(const float* window, float product, const Pattern& pattern) {
  return product / std::sqrt(dot(window, window, shape_samples) * pattern.energy + tiny_energy);
}

// One lane for each lag.
[[gnu::always_inline]] inline Fit best_fit(const Floats& trace, int at, const Pattern& pattern) {
  const float* first = &trace[at - shape_lead - lags / 2];
  Lanes sums[4] = {}, values;
  for (int k = 0; k < shape_samples; k += 2) {
    for (int part = 0; part < 4; ++part) {
      load(values, first + k + part / 2 + part % 2 * lanes);
      sums[part] += values * pattern.values[k + part / 2];
    }
  }
  const Lanes early = sums[0] + sums[2], late = sums[1] + sums[3];
  const float top = most_of(early > late ? early : late);
  const Lanes index{0, 1, 2, 3, 4, 5, 6, 7};
  const int lag = static_cast<int>(least_of(early == top  ? index
                                            : late == top ? index + lanes
                                                          : Lanes{} + (lags - 1)));
  return {at + lag - lags / 2, 0, correlation(first + lag, top, pattern),
          top / (pattern.energy + tiny_energy)};
}

[[gnu::always_inline]] inline void add_beat(Pattern& pattern, const float* window, float share) {
  Lanes mean, values;
  for (int k = 0; k < shape_samples; k += lanes) {
    load(mean, &pattern.values[k]);
    load(values, window + k);
    mean += (values - mean) * share;
    std::memcpy(&pattern.values[k], &mean, sizeof mean);
  }
  pattern.energy = dot(pattern.values.data(), pattern.values.data(), shape_samples);
}

// Adds a beat to the first shape that it resembles, or starts one. The shapes stay in order of their beats.
[[gnu::always_inline]] inline void sort_beat(const Traces& traces, int at, Shapes& shapes) {
  int index = 0;
  for (; index < count_of(shapes); ++index) {
    const Fit fit = best_fit(traces.wide, at, shapes[index].wide);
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

Fit fit_pattern(const Floats& trace, int at, const Pattern& pattern) {
  Fit fit{};
  vectorised([&] {
    fit = best_fit(trace, at, pattern);
    const float* window = &trace[fit.at - shape_lead];
    const float before = dot(window - 1, pattern.values.data(), shape_samples);
    const float after = dot(window + 1, pattern.values.data(), shape_samples);
    fit.fraction = vertex(before, fit.size * pattern.energy, after);
  });
  return fit;
}

float likeness_at(const Floats& trace, int at, const Pattern& pattern) {
  const float* window = &trace[at - shape_lead];
  return correlation(window, dot(window, pattern.values.data(), shape_samples), pattern);
}

Shapes learn_shapes(const Traces& traces, const Candidates& beats) {
  Floats contrasts;
  for (const Candidate& beat : beats) contrasts.push_back(beat.contrast());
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
  vectorised([&] {
    for (int index = 0; index < count_of(shapes); ++index) {
      const float rarity =
          octaves(static_cast<float>(shapes[0].beats) / static_cast<float>(shapes[index].beats));
      for (Candidate& candidate : candidates) {
        if (candidate.likeness > surely_same) continue;
        const Fit fit = best_fit(traces.sharp, candidate.at, shapes[index].sharp);
        if (fit.likeness <= candidate.likeness + 0.01F * (rarity - candidate.rarity)) continue;
        candidate.rarity = rarity;
        candidate.shape = index;
        candidate.likeness = fit.likeness;
        candidate.size = fit.size;
      }
    }
  });
}

}  // namespace kardia::ecg
