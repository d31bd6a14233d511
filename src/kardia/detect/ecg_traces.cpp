#include "kardia/detect/ecg_traces.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace kardia::ecg {
namespace {

constexpr float greatest_sample = 1e30F;
// In units of the block's usual swing. It keeps every square finite.
constexpr float greatest_swing = 1e5F;
constexpr int probe_stride = 8;
constexpr int shortest_clip = samples_in(0.2), shortest_dropout = samples_in(0.5),
              surely_flat = samples_in(2.5);
// More level runs than one in this time are the baseline of a coarse or synthetic signal.
constexpr int baseline_spacing = samples_in(3);
constexpr int fault_guard = samples_in(0.04), shortest_usable = samples_in(0.5);

// The first filter stops mains hum. Each trace is then what is left after taking away a running mean.
constexpr double top_hz = 32;
constexpr int top_reach = 6, quick_reach = 5, envelope_reach = 8;
// The slow mean is taken of the quick one, which is smooth enough to be read at every fourth sample.
constexpr int slow_reach = 3, slow_stride = 4;
constexpr float wide_share = 0.047F;

// Half of a symmetric filter, from the centre outwards. It has no delay.
template <int Reach, int Stride = 1>
class LowPass {
 public:
  // A windowed sinc with a gain of 1. A cutoff of 0 leaves the window alone.
  explicit LowPass(double cutoff_hz = 0) {
    float sum = 0;
    for (int k = 0; k <= Reach; ++k) {
      const double angle = 2 * std::numbers::pi * cutoff_hz * k / working_rate;
      const double window = 1 + std::cos(std::numbers::pi * k / (Reach + 1));
      taps_[k] = angle > 0 ? window * std::sin(angle) / angle : window;
      sum += k > 0 ? 2 * taps_[k] : taps_[k];
    }
    for (float& tap : taps_) tap /= sum;
  }

  [[gnu::always_inline]] void apply(const float* at, Lanes& sum) const {
    Lanes before, after;
    load(sum, at);
    sum *= taps_[0];
    for (int k = 1; k <= Reach; ++k) {
      load(before, at - k * Stride);
      load(after, at + k * Stride);
      sum += (before + after) * taps_[k];
    }
  }

  // Leaves the outermost samples as they were. Nothing reads so far into the padding.
  void apply(const Floats& in, Floats& out) const {
    vectorised([self = *this, from = in.data(), to = out.data(), count = count_of(in)] {
      const LowPass local = self;
      Lanes sum;
      for (int i = lanes; i + 2 * lanes <= count; i += lanes) {
        local.apply(from + i, sum);
        store(sum, to + i);
      }
    });
  }

 private:
  std::array<float, Reach + 1> taps_{};
};

bool is_present(float sample) { return std::abs(sample) < greatest_sample; }

Runs missing_runs(FloatSpan samples) {
  int present = 0;
  vectorised([&] {
    int count = 0;
    for (const float sample : samples) count += is_present(sample);
    present = count;
  });
  Runs runs;
  for (int i = 0; i < count_of(samples) && present < count_of(samples); ++i) {
    if (is_present(samples[i])) continue;
    if (runs.empty() || runs.back().end < i) runs.push_back({i, i});
    runs.back().end = i + 1;
  }
  return runs;
}

// Whether nothing near a level run goes beyond it, on one side.
bool is_rail(FloatSpan samples, Run run) {
  bool above = false, below = false;
  for (int i = std::max(0, run.start - surely_flat); i < std::min(count_of(samples), run.end + surely_flat);
       ++i) {
    above |= samples[i] > samples[run.start];
    below |= samples[i] < samples[run.start];
  }
  return !above || !below;
}

Runs level_runs(FloatSpan samples) {
  Runs runs;
  const int count = count_of(samples);
  for (int i = 0; i + probe_stride < count; i += probe_stride) {
    if (samples[i] != samples[i + probe_stride]) continue;
    Run run{i, i};
    while (run.start > 0 && samples[run.start - 1] == samples[i]) --run.start;
    while (run.end < count && samples[run.end] == samples[i]) ++run.end;
    if (run.end - run.start >= shortest_clip) runs.push_back(run);
    i = std::max(i, run.end - probe_stride);
  }
  const bool baseline = count_of(runs) > 2 + count / baseline_spacing;
  std::erase_if(runs, [&](Run run) {
    const int length = run.end - run.start;
    return length < surely_flat && (baseline || (length < shortest_dropout && !is_rail(samples, run)));
  });
  return runs;
}

// Draws a line across each fault, so that its edges do not ring like beats.
void bridge(Floats& raw, const Runs& faults) {
  const int end = count_of(raw) - padding;
  for (const Run& run : faults) {
    const float after = run.end < end ? raw[run.end] : run.start > padding ? raw[run.start - 1] : 0;
    const float before = run.start > padding ? raw[run.start - 1] : after;
    const float slope = (after - before) / static_cast<float>(run.end - run.start + 1);
    for (int i = run.start; i < run.end; ++i) raw[i] = before + slope * static_cast<float>(i - run.start + 1);
  }
  std::fill_n(raw.begin(), padding, raw[padding]);
  std::fill_n(raw.rbegin(), padding, raw[end - 1]);
}

void normalise(FloatSpan samples, Floats& raw) {
  constexpr int probes = 64;
  Floats levels, swings;
  for (int i = 0; i + probe_stride < count_of(samples); i += 1 + count_of(samples) / probes) {
    const float swing = std::abs(samples[i] - samples[i + probe_stride]);
    if (!is_present(samples[i]) || !is_present(swing) || swing < 1 / greatest_sample) continue;
    levels.push_back(samples[i]);
    swings.push_back(swing);
  }
  const float level = value_at_share(levels, 0.5F);
  const float gain = swings.empty() ? 1 : 1 / value_at_share(swings, 0.8F);
  // Adding and removing 1 rounds away values so small that their squares would be slow denormals.
  vectorised([from = samples.data(), to = &raw[padding], count = count_of(samples), level, gain] {
    const float shift = level, scale = gain;
    Lanes values;
    const Lanes most = Lanes{} + greatest_swing;
    int i = 0;
    for (; i + lanes <= count; i += lanes) {
      load(values, from + i);
      values = (values - shift) * scale;
      values = values > -most ? values : -most;
      store((values < most ? values : most) + 1 - 1, to + i);
    }
    for (; i < count; ++i) to[i] = within((from[i] - shift) * scale, -greatest_swing, greatest_swing) + 1 - 1;
  });
}

void split_bands(Traces& traces) {
  static const LowPass<top_reach> top(top_hz);
  static const LowPass<quick_reach> quick;
  static const LowPass<slow_reach, slow_stride> slow;
  static const LowPass<envelope_reach> smooth;
  top.apply(traces.raw, traces.wide);
  quick.apply(traces.wide, traces.envelope);
  vectorised([&traces] {
    const auto local = slow;
    const float* means = traces.envelope.data();
    float *wides = traces.wide.data(), *sharps = traces.sharp.data(), *powers = traces.scratch.data();
    const float share = wide_share;
    Lanes both, quick_mean, slow_mean;
    for (int i = 2 * lanes, count = count_of(traces.raw); i + 3 * lanes <= count; i += lanes) {
      load(both, wides + i);
      load(quick_mean, means + i);
      local.apply(means + i, slow_mean);
      const Lanes wide = both - slow_mean, sharp = both - quick_mean;
      store(wide, wides + i);
      store(sharp, sharps + i);
      store(sharp * sharp + share * wide * wide, powers + i);
    }
  });
  smooth.apply(traces.scratch, traces.envelope);
  vectorised([&traces] {
    for (float& power : traces.envelope) power = std::sqrt(std::abs(power));
  });
}

}  // namespace

void join_runs(Runs& runs, int gap) {
  std::sort(runs.begin(), runs.end(), [](Run a, Run b) { return a.start < b.start; });
  Runs joined;
  for (const Run& run : runs) {
    if (joined.empty() || run.start > joined.back().end + gap) joined.push_back(run);
    joined.back().end = std::max(joined.back().end, run.end);
  }
  runs = std::move(joined);
}

void prepare_traces(FloatSpan samples, Traces& traces) {
  for (Floats* trace : {&traces.raw, &traces.wide, &traces.sharp, &traces.envelope, &traces.scratch})
    trace->resize(samples.size() + 2 * padding);
  traces.faults = missing_runs(samples);
  for (const Run& run : level_runs(samples)) traces.faults.push_back(run);
  for (Run& run : traces.faults)
    run = {padding + std::max(0, run.start - fault_guard),
           padding + std::min(count_of(samples), run.end + fault_guard)};
  join_runs(traces.faults, shortest_usable);
  normalise(samples, traces.raw);
  bridge(traces.raw, traces.faults);
  split_bands(traces);
}

}  // namespace kardia::ecg
