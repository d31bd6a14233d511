#include "kardia/analysis/signal_view.hpp"

#include <cmath>

#include "kardia/analysis/compact_numbers.hpp"
#include "kardia/analysis/flag_places.hpp"
#include "kardia/output/json_writer.hpp"

namespace kardia {
namespace {

constexpr std::size_t most_averaged_beats = 300;
constexpr std::size_t most_strips = 3;
constexpr std::size_t strip_intervals = 14;
// About 250 a second for a human, and as many a beat for a faster heart.
constexpr double points_an_interval = 200;
constexpr double trace_levels = 1000;

// A short piece of the signal. Each point is the mean of the samples that are nearest to it.
struct Cutting {
  double start_s, step_s;
  Numbers sums, counts;

  Cutting(double start, double step, std::size_t points)
      : start_s(start), step_s(step), sums(points), counts(points) {}

  void take(NumberSpan samples, double first_s, double rate_hz) {
    const auto sample_at = [&](double point) {
      const double sample = std::ceil((start_s + point * step_s - first_s) * rate_hz);
      return static_cast<std::size_t>(std::clamp(sample, 0.0, real(samples.size())));
    };
    for (std::size_t i = sample_at(-1), end = sample_at(real(sums.size())); i < end; ++i) {
      // A little under a half, so that rounding noise does not decide where a sample between two points goes.
      const double point = std::floor((first_s + real(i) / rate_hz - start_s) / step_s + 0.4999);
      if (point < 0 || point >= real(sums.size()) || !std::isfinite(samples[i])) continue;
      sums[static_cast<std::size_t>(point)] += samples[i];
      ++counts[static_cast<std::size_t>(point)];
    }
  }

  Numbers values() const {
    Numbers means(sums.size(), no_value);
    for (std::size_t i = 0; i < means.size(); ++i)
      if (counts[i] > 0) means[i] = sums[i] / counts[i];
    return means;
  }
};

void fill_cuttings(const Channel& channel, std::vector<Cutting>& cuttings) {
  const std::vector<Segment> segments =
      channel.segments.empty() ? std::vector{Segment{.rate_hz = channel.rate_hz}} : channel.segments;
  auto segment = segments.begin();
  std::size_t sample = 0;
  const auto stream = channel.open();
  for (NumberSpan block = stream->next(); !block.empty(); block = stream->next()) {
    while (!block.empty()) {
      while (segment + 1 != segments.end() && segment[1].first_sample <= sample) ++segment;
      const std::size_t count = segment + 1 == segments.end()
                                    ? block.size()
                                    : std::min(block.size(), segment[1].first_sample - sample);
      const double first_s = segment->start_s + real(sample - segment->first_sample) / segment->rate_hz;
      for (Cutting& cutting : cuttings) cutting.take(block.first(count), first_s, segment->rate_hz);
      block = block.subspan(count);
      sample += count;
    }
  }
}

// Level 0 stands for a missing value.
std::string trace_as_json(NumberSpan values) {
  const auto [low, high] = finite_extremes(values);
  const double step = high > low && std::isfinite(high - low) ? (high - low) / trace_levels : 1;
  CompactSeries levels;
  for (const double value : values)
    levels.add(std::isfinite(value) ? 1 + std::llround(std::min((value - low) / step, trace_levels)) : 0);
  return JsonObject()
      .number("low", high >= low ? low : 0)
      .number("step", step)
      .text("levels", levels.text())
      .close();
}

// The beats between two kept intervals, spread evenly over the recording.
Numbers beats_to_average(const Beats& beats) {
  Numbers clean_s;
  for (std::size_t i = 1; i < beats.size(); ++i)
    if (beats.status[i - 1] == Status::kept && beats.status[i] == Status::kept &&
        (i >= beats.classes.size() || beats.classes[i] == BeatClass::normal))
      clean_s.push_back(beats.beat_s[i]);
  Numbers chosen_s(std::min(clean_s.size(), most_averaged_beats));
  for (std::size_t i = 0; i < chosen_s.size(); ++i)
    chosen_s[i] = clean_s[i * clean_s.size() / chosen_s.size()];
  return chosen_s;
}

std::string mean_beat(std::span<const Cutting> cuttings, double start_s) {
  std::vector<Numbers> by_point(cuttings.empty() ? 0 : cuttings.front().sums.size());
  for (const Cutting& cutting : cuttings) {
    const Numbers values = cutting.values();
    if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); }))
      continue;
    const double baseline = median(values);
    for (std::size_t i = 0; i < values.size(); ++i) by_point[i].push_back(values[i] - baseline);
  }
  if (by_point.empty() || by_point.front().empty()) return "null";
  Numbers means;
  Numbers lows;
  Numbers highs;
  for (Numbers& values : by_point) {
    std::sort(values.begin(), values.end());
    means.push_back(mean(values));
    lows.push_back(values[values.size() / 20]);
    highs.push_back(values[values.size() - 1 - values.size() / 20]);
  }
  return JsonObject()
      .number("beats", real(by_point.front().size()))
      .number("start_s", start_s)
      .raw("mean", trace_as_json(means))
      .raw("low", trace_as_json(lows))
      .raw("high", trace_as_json(highs))
      .close();
}

// The middles of the strips, the worst first: where the longest gap begins, then where most was not kept.
// A recording without a fault shows its middle.
Numbers strip_middles(const Beats& beats, double length_s) {
  Numbers middles_s;
  std::optional<std::size_t> gap;
  for (std::size_t i = 0; i < beats.size(); ++i)
    if (beats.status[i] == Status::gap && (!gap || beats.length_ms[i] > beats.length_ms[*gap])) gap = i;
  if (gap) middles_s.push_back(beats.beat_s[*gap] + std::min(beats.length_ms[*gap] / 2000, length_s / 4));
  const auto is_unseen_fault = [&](std::size_t i) {
    return beats.status[i] != Status::kept &&
           std::none_of(middles_s.begin(), middles_s.end(),
                        [&](double at_s) { return std::abs(beats.beat_s[i] - at_s) < length_s; });
  };
  while (middles_s.size() < most_strips) {
    const auto worst = densest_faults(beats, {{0, beats.size()}}, is_unseen_fault, strip_intervals - 4);
    if (!worst) break;
    middles_s.push_back(worst->start_s + std::min((worst->end_s - worst->start_s) / 2, 0.4 * length_s));
  }
  if (middles_s.empty()) middles_s.push_back(beats.beat_s[beats.size() / 2]);
  return middles_s;
}

// With the beats in it and one on either side, and the statuses of the intervals between them.
std::string strip_as_json(const Cutting& cutting, const Beats& beats) {
  const double end_s = cutting.start_s + real(cutting.sums.size()) * cutting.step_s;
  Numbers beat_s;
  std::string labels;
  std::string status;
  const auto after = std::upper_bound(beats.beat_s.begin() + 1, beats.beat_s.end(), cutting.start_s);
  for (auto i = static_cast<std::size_t>(after - beats.beat_s.begin() - 1); i <= beats.size(); ++i) {
    beat_s.push_back(std::round(beats.beat_s[i] * 1e4) / 1e4);
    labels +=
        std::string_view("NOV").at(i < beats.classes.size() ? static_cast<std::size_t>(beats.classes[i]) : 0);
    if (i == beats.size() || beats.beat_s[i] > end_s) break;
    status += static_cast<char>('0' + static_cast<int>(beats.status[i]));
  }
  return JsonObject()
      .number("start_s", cutting.start_s)
      .raw("trace", trace_as_json(cutting.values()))
      .numbers("beat_s", beat_s)
      .text("labels", labels)
      .text("status", status)
      .close();
}

}  // namespace

std::string describe_signal(const Channel& channel, const Beats& beats) {
  Numbers lengths_ms;
  for (std::size_t i = 0; i < beats.size(); ++i)
    if (beats.status[i] != Status::gap) lengths_ms.push_back(beats.length_ms[i]);
  if (lengths_ms.empty()) return "null";
  const double usual_s = median(std::move(lengths_ms)) / 1000;
  // A point must not be narrower than the samples of any segment, or some would stay empty.
  double rate_hz = channel.rate_hz;
  for (const Segment& segment : channel.segments) rate_hz = std::min(rate_hz, segment.rate_hz);
  const double step_s = std::max(1.0, std::round(usual_s * rate_hz / points_an_interval)) / rate_hz;
  const auto beat_points = static_cast<std::size_t>(std::ceil(usual_s / step_s)) + 1;
  const double lead_s = std::round(0.35 * usual_s / step_s) * step_s;
  const double strip_s = real(strip_intervals * beat_points) * step_s;

  std::vector<Cutting> cuttings;
  for (const double time_s : beats_to_average(beats))
    cuttings.emplace_back(time_s - lead_s, step_s, beat_points);
  const std::size_t averaged = cuttings.size();
  for (const double middle_s : strip_middles(beats, strip_s)) {
    const double start_s = std::max(std::min(middle_s - strip_s / 2, beats.beat_s.back() + usual_s - strip_s),
                                    channel.time_at(0));
    cuttings.emplace_back(std::round(start_s / step_s) * step_s, step_s, strip_intervals * beat_points);
  }
  fill_cuttings(channel, cuttings);
  Strings strips;
  for (const Cutting& cutting : std::span(cuttings).subspan(averaged))
    strips.push_back(strip_as_json(cutting, beats));
  return JsonObject()
      .text("channel", channel.name)
      .text("unit", channel.unit)
      .number("step_s", step_s)
      .raw("beat", mean_beat(std::span(cuttings).first(averaged), -lead_s))
      .raw("strips", json_list(strips))
      .close();
}

}  // namespace kardia
