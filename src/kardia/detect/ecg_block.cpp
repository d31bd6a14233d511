#include "kardia/detect/ecg_block.hpp"

#include "kardia/detect/ecg_labels.hpp"
#include "kardia/detect/ecg_quality.hpp"

namespace kardia::ecg {
namespace {

// The peak that marks a beat changes sides only for one this much taller.
constexpr float polarity_loyalty = 1.5F;
// A beat with less likeness to the normal shape cannot be aligned with it.
constexpr float alignable = 0.6F;
constexpr int settled_beats = 100;
constexpr int peak_reach = samples_in(0.06);

// The place of the greatest value of sign * x[i], with first <= i < last, to a fraction of a sample.
double peak_of(const float* x, int first, int last, float sign) {
  int top = first;
  for (int i = first; i < last; ++i) top = sign * x[i] > sign * x[top] ? i : top;
  return top + static_cast<double>(vertex(sign * x[top - 1], sign * x[top], sign * x[top + 1]));
}

double own_peak(const Floats& trace, int at) {
  const auto [least, most] = std::ranges::minmax(FloatSpan(trace).subspan(at - peak_reach, 2 * peak_reach));
  return peak_of(trace.data(), at - peak_reach, at + peak_reach, most > -least ? 1 : -1);
}

void drop_beats_within(const Runs& runs, Candidates& beats) {
  auto run = runs.begin();
  std::erase_if(beats, [&](const Candidate& beat) {
    while (run != runs.end() && run->end <= beat.at) ++run;
    return run != runs.end() && run->start <= beat.at;
  });
}

}  // namespace

// How far the main peak lies from a pattern's middle.
double BlockDetector::landmark(const Pattern& pattern) {
  const auto [least, most] = std::ranges::minmax(pattern.values);
  polarity_ = most * (polarity_ > 0 ? polarity_loyalty : 1) > -least * (polarity_ < 0 ? polarity_loyalty : 1)
                  ? 1
                  : -1;
  return peak_of(pattern.values.data(), 1, shape_samples - 1, polarity_) - shape_lead;
}

std::vector<Beat> BlockDetector::describe(const Candidates& beats, const Shapes& shapes) {
  const Rhythm rhythm = rhythm_of(beats);
  const Shape& normal = shapes[normal_shape(shapes, beats, rhythm)];
  const std::vector<Fit> fits = fit_pattern(traces_.sharp, beats, normal.sharp);
  const std::string labels = label_beats(traces_, beats, rhythm, normal, fits);
  const double offset = landmark(normal.wide);
  std::vector<Beat> described;
  described.reserve(beats.size());
  for (int i = 0; i < count_of(beats); ++i) {
    const bool aligned = labels[i] != 'V' && fits[i].likeness > alignable;
    const double at = aligned ? fits[i].at + offset + fits[i].fraction : own_peak(traces_.wide, beats[i].at);
    described.push_back({at - padding, labels[i], beat_quality(beats[i])});
  }
  return described;
}

BlockResult BlockDetector::detect(FloatSpan samples) {
  prepare_traces(samples, traces_);
  Candidates candidates = find_candidates(traces_);
  Candidates beats = prominent_candidates(candidates);
  const Shapes shapes = learn_shapes(traces_, beats);
  match_shapes(traces_, shapes, candidates);
  // If the path differs much from the guess, a second has a truer rhythm and level to go by.
  const int guessed = count_of(beats);
  beats = best_path(candidates, beats);
  if (std::abs(count_of(beats) - guessed) > guessed / settled_beats) beats = best_path(candidates, beats);

  BlockResult result;
  result.unusable = hopeless_runs(traces_, beats);
  drop_beats_within(result.unusable, beats);
  result.problem = objection_to(traces_, beats, shapes);
  if (!traces_.faults.empty() && traces_.faults[0].end - traces_.faults[0].start == count_of(samples))
    result.problem = "it is flat or missing";
  if (result.problem != nullptr) {
    result.unusable = {{0, count_of(samples)}};
    return result;
  }
  result.beats = describe(beats, shapes);
  result.unusable.insert(result.unusable.end(), traces_.faults.begin(), traces_.faults.end());
  join_runs(result.unusable, 0);
  for (Run& run : result.unusable) run = {run.start - padding, run.end - padding};
  return result;
}

}  // namespace kardia::ecg
