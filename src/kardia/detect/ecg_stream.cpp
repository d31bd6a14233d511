// Runs the ECG detector over a stream in overlapping blocks, and joins what they find.
#include <cmath>

#include "kardia/detect/detection.hpp"
#include "kardia/detect/ecg_block.hpp"
#include "kardia/detect/ecg_path.hpp"
#include "kardia/detect/ecg_quality.hpp"
#include "kardia/detect/ecg_resampler.hpp"

namespace kardia::ecg {
namespace {

// A block answers for its core, and sees a margin on either side.
constexpr int core_samples = samples_in(180), margin_samples = samples_in(6);
constexpr int block_samples = core_samples + 2 * margin_samples;
// A whole step is cheaper, and is taken if it comes this near to the working rate.
constexpr double step_tolerance = 0.07;
constexpr double least_step = 0.3, greatest_step = 1e4;
// Two blocks' marks this near each other are of one beat.
constexpr double same_beat = samples_in(0.08);
// Beats in less than this share of a long recording are chance.
constexpr double least_usable_share = 0.02;

// How long the species' complexes and intervals are, against a human's.
double time_scale(Species species) {
  switch (species) {
    case Species::dog:
      return 0.65;
    case Species::rabbit:
      return 0.4;
    case Species::rat:
      return 0.22;
    case Species::mouse:
      return 0.15;
    case Species::child:
      return 0.8;
    case Species::infant:
      return 0.6;
    case Species::human:
      break;
  }
  return 1;
}

// Gathers the blocks' results. Positions count working samples from the start of the stream.
class Joiner {
 public:
  Joiner(double origin_s, double sample_s) : origin_s_(origin_s), sample_s_(sample_s) {}

  // The block starts at `start`, and answers for everything from the last block's `end` to its own.
  void add(BlockResult block, double start, double end) {
    if (block.problem != nullptr) problem_ = block.problem;
    for (Beat& beat : block.beats) beat.at += start;
    ease_seam(block.beats, end);
    for (const Run& run : block.unusable)
      add_unusable(std::max(start + run.start, done_), std::min(start + run.end, end));
    overlap_.clear();
    for (const Beat& beat : block.beats) {
      if (beat.at > end - margin_samples / 2.0 && beat.label == 'N') overlap_.push_back(beat.at);
      // A beat on the seam may fall on either side of it in either block.
      if (beat.at < done_ - same_beat || beat.at >= end || beat.at < last_ + refractory / 2.0) continue;
      last_ = beat.at;
      found_.time_s.push_back(seconds(beat.at));
      found_.labels += beat.label;
      quality_ += beat.quality;
    }
    done_ = end;
  }

  DetectedBeats finish(double duration_s) {
    found_.duration_s = duration_s;
    if (!found_.unusable.empty() && found_.unusable.back().end_s >= seconds(done_ - 1))
      found_.unusable.back().end_s = duration_s;
    double usable_s = duration_s;
    for (const Stretch& stretch : found_.unusable) usable_s -= stretch.end_s - stretch.start_s;
    const auto count = static_cast<double>(found_.time_s.size());
    drop_stray_beats();
    if (found_.time_s.empty() || usable_s < least_usable_share * duration_s)
      return refusal(problem_, duration_s);
    found_.quality = quality_ / count * usable_s / duration_s;
    return std::move(found_);
  }

  static DetectedBeats refusal(const char* problem, double duration_s) {
    DetectedBeats none{.duration_s = duration_s, .problem = problem};
    if (duration_s > 0) none.unusable.push_back({0, duration_s});
    return none;
  }

 private:
  double seconds(double at) const { return origin_s_ + at * sample_s_; }

  // Each block marks its own mean shape, so two may differ a little on the beats that both see. The
  // difference fades over the new block, which leaves no step in any interval and no lasting drift.
  void ease_seam(std::vector<Beat>& beats, double end) const {
    Floats differences;
    for (const Beat& beat : beats) {
      if (beat.at > done_ + margin_samples) break;
      for (const double earlier : overlap_)
        if (beat.label == 'N' && std::abs(earlier - beat.at) < same_beat)
          differences.push_back(earlier - beat.at);
    }
    const double shift = value_at_share(differences, 0.5F);
    const double fade = std::max<double>(end - done_, core_samples);
    for (Beat& beat : beats) beat.at += shift * std::clamp(1 - (beat.at - done_) / fade, 0.0, 1.0);
  }

  void add_unusable(double start, double end) {
    if (start >= end) return;
    const Stretch stretch{start > 0 ? seconds(start) : 0, seconds(end)};
    if (found_.unusable.empty() || found_.unusable.back().end_s < stretch.start_s)
      found_.unusable.push_back(stretch);
    found_.unusable.back().end_s = stretch.end_s;
  }

  // Exact timing may have moved a beat into an unusable stretch, or off the end.
  void drop_stray_beats() {
    auto stretch = found_.unusable.begin();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < found_.time_s.size(); ++i) {
      const double time_s = found_.time_s[i];
      while (stretch != found_.unusable.end() && stretch->end_s < time_s) ++stretch;
      if (time_s < 0 || time_s >= found_.duration_s ||
          (stretch != found_.unusable.end() && stretch->start_s <= time_s))
        continue;
      found_.time_s[kept] = time_s;
      found_.labels[kept++] = found_.labels[i];
    }
    found_.time_s.resize(kept);
    found_.labels.resize(kept);
  }

  double origin_s_, sample_s_;
  DetectedBeats found_;
  std::vector<double> overlap_;  // the last block's normal beats about its end
  double done_ = 0, last_ = -refractory, quality_ = 0;
  const char* problem_ = no_heartbeats;
};

double duration_of(SampleStream& samples, double rate_hz) {
  Floats chunk(block_samples);
  std::size_t total = 0, count = chunk.size();
  while (count == chunk.size()) total += count = samples.read(chunk);
  return rate_hz > 0 ? static_cast<double>(total) / rate_hz : 0;
}

DetectedBeats detect_in_blocks(SampleStream& samples, double rate_hz, double step) {
  Resampler resampler(samples, step);
  Joiner joiner(resampler.origin() / rate_hz, step / rate_hz);
  BlockDetector detector;
  Floats block;
  // Reading ahead lets the last block take in a remainder that has too few beats to learn from.
  constexpr int longest_block = block_samples + core_samples / 2;
  block.reserve(longest_block);
  double start = 0;
  for (; resampler.fill(block, longest_block); start += core_samples) {
    joiner.add(detector.detect(FloatSpan(block).first(block_samples)), start,
               start + block_samples - margin_samples);
    block.erase(block.begin(), block.begin() + core_samples);
  }
  if (block.empty()) return Joiner::refusal("it has no samples", 0);
  joiner.add(detector.detect(block), start, start + count_of(block));
  return joiner.finish(static_cast<double>(resampler.samples_read()) / rate_hz);
}

}  // namespace
}  // namespace kardia::ecg

namespace kardia {

DetectedBeats detect_ecg_beats(SampleStream& samples, double rate_hz, Species species) {
  double step = rate_hz * ecg::time_scale(species) / ecg::working_rate;
  if (!(step >= ecg::least_step && step <= ecg::greatest_step)) {
    const char* problem = step > 1 ? "its rate is too high for an ECG" : "its rate is too low for an ECG";
    return ecg::Joiner::refusal(problem, ecg::duration_of(samples, rate_hz));
  }
  if (std::abs(std::round(step) / step - 1) < ecg::step_tolerance) step = std::round(step);
  return ecg::detect_in_blocks(samples, rate_hz, step);
}

}  // namespace kardia
