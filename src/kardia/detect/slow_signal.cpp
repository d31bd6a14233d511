#include "kardia/detect/slow_signal.hpp"

#include <array>
#include <cmath>

namespace kardia::slow {
namespace {

// Runs of missing or equal values that are too long.
std::vector<Stretch> find_holes(const Block& block, const Reading& reading) {
  const Numbers& values = block.values;
  std::vector<Stretch> holes;
  for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
    const bool is_missing = std::isnan(values[first]);
    end = first + 1;
    while (end < values.size() && (is_missing ? std::isnan(values[end]) : values[end] == values[first]))
      ++end;
    if (real(end - first) > (is_missing ? reading.bridge_s : reading.flat_s) * block.rate_hz)
      holes.push_back({block.time_s(real(first) - 0.5), block.time_s(real(end) - 0.5)});
  }
  return merged(holes);
}

// A jump to the end of a sensor's range would ring through the filters. A mean next to it holds part of it.
void empty_holes(Block& block) {
  const double reach_s = 1 / block.rate_hz;
  for (std::size_t i = 0; i < block.values.size() && !block.holes.empty(); ++i)
    if (overlaps(block.holes, {block.time_s(real(i)) - reach_s, block.time_s(real(i)) + reach_s}))
      block.values[i] = NAN;
}

void bridge_missing(Numbers& values) {
  for (std::size_t first = 0; first < values.size(); ++first) {
    if (!std::isnan(values[first])) continue;
    std::size_t end = first;
    while (end < values.size() && std::isnan(values[end])) ++end;
    const double to = end < values.size() ? values[end] : first > 0 ? values[first - 1] : 0;
    const double from = first > 0 ? values[first - 1] : to;
    for (std::size_t i = first; i < end; ++i)
      values[i] = from + (to - from) * real(i - first + 1) / real(end - first + 1);
  }
}

// Catmull-Rom's cubic through the values.
Numbers upsampled(const Numbers& values, std::size_t factor) {
  Numbers result;
  for (std::size_t i = 0; i + 1 < values.size(); ++i) {
    const double before = values[i > 0 ? i - 1 : 0] - values[i], next = values[i + 1] - values[i];
    const double after = values[std::min(i + 2, values.size() - 1)] - values[i];
    for (std::size_t step = 0; step < factor; ++step) {
      const double t = real(step) / real(factor);
      const double cubic = after - before - 3 * next, quadratic = 2 * before + 4 * next - after;
      result.push_back(values[i] + t * (next - before + t * (quadratic + t * cubic)) / 2);
    }
  }
  result.push_back(values.back());
  return result;
}

void prepare(Block& block, const Reading& reading) {
  constexpr double switch_share = 0.9;  // short of 1, since averaging blurs the edges
  block.holes = find_holes(block, reading);
  empty_holes(block);
  bridge_missing(block.values);
  const std::pair<double, double> range = extremes(block.values);
  const auto at_ends = std::count_if(block.values.begin(), block.values.end(), [&](double value) {
    return value == range.first || value == range.second;
  });
  block.is_blank = range.first == range.second;
  block.is_switch =
      !block.is_blank && block.holes.empty() && real(at_ends) > switch_share * real(block.values.size());
  const double factor = std::ceil(reading.least_rate_hz / block.rate_hz);
  if (factor > 1) {
    block.values = upsampled(block.values, static_cast<std::size_t>(factor));
    block.rate_hz *= factor;
  }
}

}  // namespace

BlockReader::BlockReader(SampleStream& samples, double rate_hz, const Reading& reading)
    : samples_(samples),
      rate_hz_(rate_hz),
      reading_(reading),
      group_(static_cast<std::size_t>(std::max(1.0, rate_hz / reading.least_rate_hz))) {}

void BlockReader::fill(std::size_t count) {
  std::array<float, 4096> chunk{};
  double sum = 0;
  std::size_t seen = 0, valid = 0;
  while (!has_ended_ && held_.size() < count) {
    const std::size_t wanted = std::min(chunk.size(), (count - held_.size()) * group_ - seen);
    const std::size_t got = samples_.read({chunk.data(), wanted});
    samples_read_ += got;
    has_ended_ = got < wanted;
    for (const float sample : std::span(chunk).first(got)) {
      if (std::isfinite(sample)) {
        sum += sample;
        ++valid;
      }
      if (++seen < group_) continue;
      held_.push_back(valid > 0 ? sum / real(valid) : NAN);
      sum = 0;
      seen = valid = 0;
    }
  }
}

std::optional<Block> BlockReader::next() {
  Block block;
  block.rate_hz = rate_hz_ / real(group_);
  const std::size_t margin = block.samples_in(reading_.margin_s);
  std::size_t core_end = core_start_ + block.samples_in(reading_.core_s);
  fill(core_end + margin - first_held_);
  if (has_ended_) core_end = first_held_ + held_.size();
  if (core_end <= core_start_) return std::nullopt;
  block.values = held_;
  // A mean belongs to the middle of its group.
  block.start_s = (real(first_held_ * group_) + real(group_ - 1) / 2) / rate_hz_;
  block.core = {real(core_start_ * group_) / rate_hz_,
                has_ended_ ? duration_s() : real(core_end * group_) / rate_hz_};
  prepare(block, reading_);
  core_start_ = core_end;
  if (!has_ended_) {
    held_.erase(held_.begin(), held_.end() - static_cast<std::ptrdiff_t>(2 * margin));
    first_held_ = core_end - margin;
  }
  return block;
}

Numbers smoothed(NumberSpan values, double sd_samples, std::size_t stride) {
  constexpr double reach_in_sds = 4;
  if (values.empty()) return {};
  const auto taps = static_cast<std::size_t>(std::ceil(reach_in_sds * sd_samples / real(stride)));
  const std::size_t reach = taps * stride;
  Numbers padded(reach, values.front());
  padded.insert(padded.end(), values.begin(), values.end());
  padded.insert(padded.end(), reach, values.back());
  Numbers result(values.begin(), values.end());
  double total = 1;
  for (std::size_t offset = stride; offset <= reach; offset += stride) {
    const double weight = std::exp(-square(real(offset) / sd_samples) / 2);
    total += 2 * weight;
    for (std::size_t i = 0; i < result.size(); ++i)
      result[i] += weight * (padded[reach + i - offset] + padded[reach + i + offset]);
  }
  for (double& value : result) value /= total;
  return result;
}

NumberSpan around(NumberSpan values, std::size_t place, std::size_t reach) {
  const std::size_t first = place - std::min(place, reach);
  return values.subspan(first, std::min(values.size(), place + reach + 1) - first);
}

double median_around(NumberSpan values, std::size_t place, std::size_t reach) {
  const NumberSpan near = around(values, place, reach);
  return median({near.begin(), near.end()});
}

bool overlaps(const std::vector<Stretch>& stretches, Stretch other) {
  const auto next = std::partition_point(stretches.begin(), stretches.end(),
                                         [&](const Stretch& one) { return one.end_s < other.start_s; });
  return next != stretches.end() && next->start_s <= other.end_s;
}

std::vector<Stretch> merged(std::vector<Stretch> stretches) {
  std::sort(stretches.begin(), stretches.end(),
            [](const Stretch& a, const Stretch& b) { return a.start_s < b.start_s; });
  std::vector<Stretch> result;
  for (const Stretch& stretch : stretches) {
    if (result.empty() || stretch.start_s > result.back().end_s + time_slack_s) result.push_back(stretch);
    result.back().end_s = std::max(result.back().end_s, stretch.end_s);
  }
  return result;
}

void add_within_core(const Block& block, const std::vector<Stretch>& found, std::vector<Stretch>& all) {
  for (const Stretch& stretch : found) {
    const Stretch part{std::max(stretch.start_s, block.core.start_s),
                       std::min(stretch.end_s, block.core.end_s)};
    if (part.start_s < part.end_s) all.push_back(part);
  }
}

}  // namespace kardia::slow
