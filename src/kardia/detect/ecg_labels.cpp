#include "kardia/detect/ecg_labels.hpp"

#include <cmath>

namespace kardia::ecg {
namespace {

// Octaves of numbers that a shape must have more, to be the normal one though it is early or broad.
constexpr float normal_timing_weight = 6, normal_breadth_weight = 2;
constexpr float least_normal_share = 0.08F;

// The log odds that a beat is ventricular: a logistic fit to the labels of the MIT-BIH Arrhythmia Database.
constexpr float ventricular_prior = -3.8F;
constexpr float unlike_weight = 1.2F, scatter_weight = 0.7F, breadth_weight = 4;
constexpr float early_weight = 7.4F, onset_weight = 22, pause_weight = 4.3F;
// Each sign counts only within a range, so that none decides alone.
constexpr float least_unlike = 0.015F, most_unlike = 0.6F, onset_earliness = 0.12F, most_earliness = 0.3F;
constexpr float most_lateness = 0.1F, least_pause = -0.2F, most_pause = 0.4F, least_breadth = -0.5F,
                most_breadth = 0.7F;
constexpr int scatter_beats = 15, scatter_rank = 3;
// Beats of one shape share a cause, and so pool this share of their signs.
constexpr float kin_share = 0.78F, kin_likeness = 0.93F;

// A beat is in noise if its neighbours' contrast is below this.
constexpr float noisy_contrast = 7.5F;
constexpr int noise_beats = 5;
// In noise, a beat needs this likeness, and more if its interval is off by this share.
constexpr float mistimed_likeness = 0.96F;
constexpr float sure_likeness = 0.89F, sure_timing = 0.11F, odd_likeness = 0.47F;

// A premature interval is shorter than those around it by this share, and by this many usual changes.
constexpr float least_prematurity = 0.16F, prematurity_in_unrest = 4.3F;

// It grows with the width of a complex, whatever its size.
float breadth(float wide_energy, float sharp_energy) {
  return octaves(wide_energy / (sharp_energy + 1e-12F)) / 2;
}

float next_interval(const Rhythm& rhythm, int i) {
  return i + 1 < count_of(rhythm.interval) ? rhythm.interval[i + 1] : rhythm.usual[i];
}

float earliness(const Rhythm& rhythm, int i) {
  return i > 0 ? within(1 - rhythm.interval[i] / rhythm.usual[i], -most_lateness, most_earliness) : 0;
}

// A sum for each learnt shape, over the beats that have it.
struct KinMeans {
  Floats sums, counts;

  KinMeans(const Candidates& beats, const Floats& values) {
    for (int i = 0; i < count_of(beats); ++i) {
      if (beats[i].likeness < kin_likeness) continue;
      sums.resize(std::max(count_of(sums), beats[i].shape + 1));
      counts.resize(sums.size());
      sums[beats[i].shape] += values[i];
      ++counts[beats[i].shape];
    }
  }
  float mean(int shape) const { return sums[shape] / counts[shape]; }
};

Floats ventricular_odds(const Traces& traces, const Candidates& beats, const Rhythm& rhythm,
                        const Shape& normal, std::span<const Fit> fits) {
  const int count = count_of(beats);
  Floats unlike(count), odds(count);
  const float normal_breadth = breadth(normal.wide.energy, normal.sharp.energy);
  vectorised([&] {
    for (int i = 0; i < count; ++i) {
      const float *wide = &traces.wide[fits[i].at - shape_lead],
                  *sharp = &traces.sharp[fits[i].at - shape_lead];
      odds[i] = breadth(dot(wide, wide, shape_samples), dot(sharp, sharp, shape_samples)) - normal_breadth;
      unlike[i] = 1 - likeness_at(traces.wide, fits[i].at, normal.wide);
    }
    for (float& value : unlike) value = octaves(within(value, least_unlike, most_unlike));
  });
  // Noise, or a change of posture, makes all the beats nearby unlike the normal shape.
  const Floats scatter = running_rank<scatter_beats, scatter_rank>(unlike);
  for (int i = 0; i < count; ++i) {
    const float early = earliness(rhythm, i), pause = octaves(next_interval(rhythm, i) / rhythm.usual[i]);
    odds[i] = ventricular_prior + breadth_weight * within(odds[i], least_breadth, most_breadth) +
              unlike_weight * unlike[i] - scatter_weight * scatter[i] + early_weight * early +
              onset_weight * within(early, 0, onset_earliness) +
              pause_weight * within(pause, least_pause, most_pause);
  }
  const KinMeans kin(beats, odds);
  const float just_normal = octaves(least_unlike);
  for (int i = 0; i < count; ++i) {
    if (beats[i].likeness >= kin_likeness) odds[i] += kin_share * (kin.mean(beats[i].shape) - odds[i]);
    if (unlike[i] <= just_normal) odds[i] = ventricular_prior;
  }
  return odds;
}

// Breathing shortens intervals by degrees, and fibrillation at random. Only a sudden drop in a steady
// rhythm, with a longer interval after it, is a premature beat.
bool is_premature(const Rhythm& rhythm, int i) {
  if (i < 2) return false;
  const float kept = 1 - std::max(least_prematurity, prematurity_in_unrest * rhythm.unrest[i]);
  return rhythm.interval[i] <
         kept * std::min({rhythm.interval[i - 1], rhythm.usual[i], next_interval(rhythm, i)});
}

}  // namespace

int normal_shape(const Shapes& shapes, const Candidates& beats, const Rhythm& rhythm) {
  Floats early(beats.size());
  for (int i = 0; i < count_of(beats); ++i) early[i] = earliness(rhythm, i);
  const KinMeans kin(beats, early);
  int best = 0;
  float best_merit = -1e9F;
  for (int shape = 0; shape < count_of(kin.counts); ++shape) {
    if (kin.counts[shape] < least_normal_share * count_of(beats)) continue;
    const float merit =
        octaves(kin.counts[shape]) - normal_timing_weight * kin.mean(shape) -
        normal_breadth_weight * breadth(shapes[shape].wide.energy, shapes[shape].sharp.energy);
    if (merit <= best_merit) continue;
    best = shape;
    best_merit = merit;
  }
  return best;
}

std::string label_beats(const Traces& traces, const Candidates& beats, const Rhythm& rhythm,
                        const Shape& normal, std::span<const Fit> fits) {
  const Floats odds = ventricular_odds(traces, beats, rhythm, normal, fits);
  Floats contrasts(beats.size());
  for (int i = 0; i < count_of(beats); ++i) contrasts[i] = beats[i].contrast();
  contrasts = running_rank<noise_beats>(contrasts);
  std::string labels(beats.size(), 'N');
  for (int i = 0; i < count_of(beats); ++i) {
    const bool noisy = contrasts[i] < noisy_contrast;
    const float likeness = beats[i].likeness;
    const bool mistimed = std::abs(rhythm.interval[i] / rhythm.usual[i] - 1) > sure_timing;
    const bool obscured = noisy && likeness < sure_likeness;
    if (odds[i] > 0 && !obscured)
      labels[i] = 'V';
    else if (obscured || likeness < odd_likeness || (noisy && mistimed && likeness < mistimed_likeness))
      labels[i] = 'Q';
    else if (is_premature(rhythm, i))
      labels[i] = 'S';
  }
  return labels;
}

}  // namespace kardia::ecg
