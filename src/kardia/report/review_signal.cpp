#include "kardia/report/review_signal.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "kardia/output/json_writer.hpp"
#include "kardia/report/packing.hpp"

namespace kardia {
namespace {

constexpr double widest_margin_s = 16;
constexpr double narrowest_margin_s = 2;

struct Excerpt {
  std::vector<float> values;
  Numbers first, start_s, rate_hz;  // of each run of values without a pause
  std::optional<double> cut_s;      // where the room ran out
};

std::vector<Stretch> stretches_around(NumberSpan times_s, double margin_s) {
  std::vector<Stretch> stretches;
  for (const double time_s : times_s) {
    if (stretches.empty() || time_s - margin_s > stretches.back().end_s)
      stretches.push_back({time_s - margin_s, time_s});
    stretches.back().end_s = time_s + margin_s;
  }
  return stretches;
}

double widest_margin_within(NumberSpan times_s, double room_s) {
  double margin_s = widest_margin_s;
  while (margin_s > narrowest_margin_s) {
    double total_s = 0;
    for (const Stretch& stretch : stretches_around(times_s, margin_s))
      total_s += stretch.end_s - stretch.start_s;
    if (total_s <= room_s) break;
    margin_s /= 2;
  }
  return margin_s;
}

Excerpt read_excerpt(const Channel& channel, const std::vector<Stretch>& wanted, std::size_t most_samples) {
  const std::vector<Segment> segments =
      channel.segments.empty() ? std::vector{Segment{.rate_hz = channel.rate_hz}} : channel.segments;
  Excerpt excerpt;
  auto segment = segments.begin();
  auto stretch = wanted.begin();
  std::size_t sample = 0;
  bool is_running = false;
  const auto stream = channel.open();
  for (auto block = stream->next(); !block.empty() && stretch != wanted.end(); block = stream->next()) {
    for (const double value : block) {
      for (; segment + 1 != segments.end() && segment[1].first_sample <= sample; ++segment)
        is_running = false;
      const double time_s = segment->start_s + real(sample++ - segment->first_sample) / segment->rate_hz;
      while (stretch != wanted.end() && stretch->end_s < time_s) ++stretch;
      const bool was_running = is_running;
      is_running = stretch != wanted.end() && stretch->start_s <= time_s;
      if (!is_running) continue;
      if (excerpt.values.size() == most_samples) {
        excerpt.cut_s = time_s;
        return excerpt;
      }
      if (!was_running) {
        excerpt.first.push_back(real(excerpt.values.size()));
        excerpt.start_s.push_back(time_s);
        excerpt.rate_hz.push_back(segment->rate_hz);
      }
      excerpt.values.push_back(static_cast<float>(value));
    }
  }
  return excerpt;
}

// Levels from 1 to 65535, with 0 for a missing sample. Their steps pack better than they do: first come the
// low bytes of all, and then the high ones.
void add_levels(const std::vector<float>& values, JsonObject& json) {
  const auto [low, high] = finite_extremes(values);
  const double step = high > low ? (high - low) / (UINT16_MAX - 1) : 1;
  std::string bytes(2 * values.size(), '\0');
  unsigned last = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double value = values[i];
    const unsigned level =
        std::isfinite(value) ? 1 + static_cast<unsigned>(std::lround((value - low) / step)) : 0;
    bytes[i] = static_cast<char>((level - last) & 0xFFU);
    bytes[values.size() + i] = static_cast<char>(((level - last) >> 8U) & 0xFFU);
    last = level;
  }
  json.number("zero", high >= low ? low - step : 0).number("step", step).text("packed", packed(bytes));
}

}  // namespace

ReviewSignal review_signal(const Channel& channel, NumberSpan doubts_s, std::size_t most_samples) {
  const bool is_whole = channel.samples <= most_samples;
  const double margin_s = is_whole ? 0 : widest_margin_within(doubts_s, real(most_samples) / channel.rate_hz);
  const Excerpt excerpt = read_excerpt(
      channel, is_whole ? std::vector{Stretch{-HUGE_VAL, HUGE_VAL}} : stretches_around(doubts_s, margin_s),
      most_samples);
  JsonObject json;
  json.text("unit", channel.unit)
      .numbers("first", excerpt.first)
      .numbers("start_s", excerpt.start_s)
      .numbers("rate_hz", excerpt.rate_hz);
  add_levels(excerpt.values, json);
  ReviewSignal signal{.json = json.close()};
  if (!is_whole)
    signal.note = fmt::format(
        "the signal is too long for a page, which holds only the {:g} s on either side of each doubtful beat "
        "and each edit{}",
        margin_s, excerpt.cut_s ? fmt::format(", up to {:.0f} s", *excerpt.cut_s) : "");
  return signal;
}

}  // namespace kardia
