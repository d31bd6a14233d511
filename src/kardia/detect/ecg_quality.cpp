#include "kardia/detect/ecg_quality.hpp"

#include <cmath>
#include <functional>

#include "kardia/detect/ecg_path.hpp"

namespace kardia::ecg {
namespace {

constexpr int least_beats = 3, examined_beats = 9, sampled_beats = 27;
// Noise that is searched for beats yields some, with about this contrast and likeness.
constexpr float noise_contrast = 3, noise_likeness = 0.8F;
constexpr int credit_beats = 9;
constexpr float likeness_credit = 3.5F, certain_likeness = 0.96F;
constexpr int longest_pause = samples_in(6), beat_guard = samples_in(0.15), shortest_trusted = samples_in(3);

// The part of a cycle that holds the P and T waves, and the part that holds the complex.
constexpr int cycle_before = samples_in(0.25), cycle_after = samples_in(0.4), complex_reach = samples_in(0.1);
constexpr float least_sharpness = 0.08F, least_return = 0.2F;
// Beats repeat their shape, the more so if they come at random, as a faulty contact's spikes do.
constexpr float least_repetition = 0.78F, random_repetition = 0.87F, random_unrest = 0.2F;
// A rhythm of the brain repeats its shape too, but is faint, and is as often upside down.
constexpr float faint_contrast = 4.5F, least_one_sidedness = 0.2F;
// One plain beat of the commonest shape in this many shows an ECG, however noisy the rest is.
constexpr int plain_spacing = 8;
// A square pulse has this many samples on its two edges, and the rest at one of two levels.
constexpr float edge_samples = 6, level_tolerance = 0.05F;

// Above 0 for beats that stand out from the noise, or repeat their shape, more than chance allows.
float credit(const Candidate& beat, float usual_height) {
  // Movement can dwarf the beats, and its own peaks then say nothing of how well they show.
  const float height = beat.likeness < certain_likeness ? std::min(beat.height, usual_height) : beat.height;
  return octaves(height / beat.noise / noise_contrast) + likeness_credit * (beat.likeness - noise_likeness);
}

// Whether more of a gap between beats than any pause is left unexplained by faults.
bool is_silence(const Runs& faults, Run gap) {
  int length = gap.end - gap.start;
  if (length <= longest_pause) return false;
  for (const Run& fault : faults)
    length -= std::max(0, std::min(fault.end, gap.end) - std::max(fault.start, gap.start));
  return length > longest_pause;
}

struct Form {
  float sharpness;  // the height of the envelope, as a share of the complex's range
  float returning;  // the lesser of the steepest rise and fall, as a share of the greater
  float between;    // samples at neither of two levels
};

Form form_of(const Traces& traces, const Candidate& beat) {
  const Floats cycle(&traces.raw[beat.at - cycle_before], &traces.raw[beat.at + cycle_after]);
  const auto [least, most] = std::ranges::minmax(cycle);
  const float range = most - least + 1e-9F;
  float rise = 1e-9F, fall = 1e-9F;
  for (int i = beat.at - complex_reach; i < beat.at + complex_reach; ++i) {
    rise = std::max(rise, traces.raw[i + 1] - traces.raw[i - 1]);
    fall = std::max(fall, traces.raw[i - 1] - traces.raw[i + 1]);
  }
  const auto [bottom, top] =
      std::ranges::minmax(FloatSpan(cycle).subspan(cycle_before - complex_reach, 2 * complex_reach));
  int between = 0;
  for (const float sample : cycle)
    between += std::min(sample - least, most - sample) > level_tolerance * range;
  return {beat.height / (top - bottom + 1e-9F), std::min(rise, fall) / std::max(rise, fall),
          static_cast<float>(between)};
}

// How much better the beats fit a pattern than its mirror image.
float one_sidedness(const Floats& trace, const Candidates& beats, const Pattern& pattern) {
  Pattern mirrored = pattern;
  for (float& value : mirrored.values) value = -value;
  float sum = 0;
  for (const Fit& fit : fit_pattern(trace, beats, pattern)) sum += fit.likeness;
  for (const Fit& fit : fit_pattern(trace, beats, mirrored)) sum -= fit.likeness;
  return sum / static_cast<float>(beats.size());
}

template <class Items, class Measure>
float median_over(const Items& items, Measure measure) {
  Floats values;
  values.reserve(items.size());
  for (const auto& item : items) values.push_back(std::invoke(measure, item));
  return value_at_share(std::move(values), 0.5F);
}

Candidates spread_sample(const Candidates& beats, int most) {
  Candidates sample(std::min(most, count_of(beats)));
  for (int i = 0; i < count_of(sample); ++i)
    sample[i] = beats[(2 * i + 1) * beats.size() / (2 * sample.size())];
  return sample;
}

bool is_noise(const Traces& traces, const Candidates& beats, const Shape& commonest) {
  const auto plain = std::ranges::count_if(beats, [](const Candidate& beat) {
    return beat.shape == 0 && beat.likeness > certain_likeness && beat.contrast() > 2 * faint_contrast;
  });
  if (plain > std::max(sampled_beats, count_of(beats) / plain_spacing)) return false;
  const Candidates sample = spread_sample(beats, sampled_beats);
  const float repetition = median_over(sample, &Candidate::likeness);
  if (commonest.beats < least_beats || repetition < least_repetition) return true;
  if (repetition < random_repetition && value_at_share(rhythm_of(beats).unrest, 0.5F) > random_unrest)
    return true;
  return median_over(sample, &Candidate::contrast) < faint_contrast &&
         one_sidedness(traces.wide, beats, commonest.wide) < least_one_sidedness;
}

}  // namespace

const char* objection_to(const Traces& traces, const Candidates& beats, const Shapes& shapes) {
  if (count_of(beats) < least_beats) return no_heartbeats;
  std::vector<Form> forms;
  for (const Candidate& beat : spread_sample(beats, examined_beats)) forms.push_back(form_of(traces, beat));
  if (median_over(forms, &Form::between) <= edge_samples) return "it holds square pulses, not heartbeats";
  if (median_over(forms, &Form::sharpness) < least_sharpness) return "its waves are too slow for an ECG";
  if (median_over(forms, &Form::returning) < least_return) return "it holds steps, not heartbeats";
  return is_noise(traces, beats, shapes.front()) ? no_heartbeats : nullptr;
}

Runs hopeless_runs(const Traces& traces, const Candidates& beats) {
  const int count = count_of(beats);
  Floats credits(count);
  const float usual_height = median_over(spread_sample(beats, sampled_beats), &Candidate::height);
  for (int i = 0; i < count; ++i) credits[i] = credit(beats[i], usual_height);
  credits = running_rank<credit_beats>(credits);
  Runs runs;
  int trusted = padding - beat_guard;
  bool doubted = false;
  for (int i = 0; i <= count; ++i) {
    if (i < count && credits[i] < 0) {
      doubted = true;
      continue;
    }
    const int at = i < count ? beats[i].at : traces.end() + beat_guard;
    if (doubted || is_silence(traces.faults, {trusted, at}))
      runs.push_back({trusted + beat_guard, at - beat_guard});
    trusted = at;
    doubted = false;
  }
  join_runs(runs, shortest_trusted);
  return runs;
}

float beat_quality(const Candidate& beat) {
  constexpr float middling_contrast = 5;
  return within(beat.likeness, 0, 1) * beat.height / (beat.height + middling_contrast * beat.noise);
}

}  // namespace kardia::ecg
