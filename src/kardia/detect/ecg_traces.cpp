#include "kardia/detect/ecg_traces.hpp"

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

constexpr double top_hz = 32;
constexpr int top_reach = 6, wide_reach = 16, sharp_reach = 5, envelope_reach = 8;
constexpr float wide_share = 0.0469F;

// Half of a windowed sinc with a gain of 1. A cutoff of 0 leaves the window alone.
Floats low_pass(double cutoff_hz, int reach) {
  Floats taps;
  float sum = 0;
  for (int k = 0; k <= reach; ++k) {
    const double angle = 2 * std::numbers::pi * cutoff_hz * k / working_rate;
    const double window = 1 + std::cos(std::numbers::pi * k / (reach + 1));
    sum += (k > 0 ? 2.0F : 1.0F) * taps.emplace_back(angle > 0 ? window * std::sin(angle) / angle : window);
  }
  for (float& tap : taps) tap /= sum;
  return taps;
}

// The low pass that stops mains hum, less its own running mean over `reach`.
Floats band_pass(int reach) {
  const Floats top = low_pass(top_hz, top_reach), mean = low_pass(0, reach);
  Floats taps = top;
  taps.resize(reach + top_reach + 1);
  for (int i = -top_reach; i <= top_reach; ++i)
    for (int k = std::max(-reach, -i); k <= reach; ++k) taps[i + k] -= top[std::abs(i)] * mean[std::abs(k)];
  return taps;
}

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

void normalise(Floats& raw) {
  constexpr int probes = 64;
  Floats levels, swings;
  for (int i = padding; i < count_of(raw) - padding; i += 1 + count_of(raw) / probes) {
    levels.push_back(raw[i]);
    if (raw[i] != raw[i + probe_stride]) swings.push_back(std::abs(raw[i] - raw[i + probe_stride]));
  }
  const float level = value_at_share(levels, 0.5F), swing = value_at_share(swings, 0.8F);
  const float gain = swing > 1 / greatest_sample ? 1 / swing : 1;
  // Adding and removing 1 rounds away values so small that their squares would be slow denormals.
  vectorised([&raw, level, gain] {
    for (float& sample : raw)
      sample = within((sample - level) * gain, -greatest_swing, greatest_swing) + 1 - 1;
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
  traces.raw.resize(samples.size() + 2 * padding);
  std::copy(samples.begin(), samples.end(), traces.raw.begin() + padding);
  traces.faults = missing_runs(samples);
  for (const Run& run : level_runs(samples)) traces.faults.push_back(run);
  for (Run& run : traces.faults)
    run = {padding + std::max(0, run.start - fault_guard),
           padding + std::min(count_of(samples), run.end + fault_guard)};
  join_runs(traces.faults, shortest_usable);
  bridge(traces.raw, traces.faults);
  normalise(traces.raw);

  filter(traces.raw, band_pass(wide_reach), traces.wide);
  filter(traces.raw, band_pass(sharp_reach), traces.sharp);
  traces.scratch.resize(traces.raw.size());
  vectorised([&traces] {
    const float *wide = traces.wide.data(), *sharp = traces.sharp.data();
    const float share = wide_share;
    for (float& power : traces.scratch) {
      power = *sharp * *sharp + share * *wide * *wide;
      ++wide;
      ++sharp;
    }
  });
  filter(traces.scratch, low_pass(0, envelope_reach), traces.envelope);
  vectorised([&traces] {
    for (float& power : traces.envelope) power = std::sqrt(power);
  });
}

}  // namespace kardia::ecg
