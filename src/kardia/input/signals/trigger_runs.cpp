#include "kardia/input/signals/trigger_runs.hpp"

#include <cmath>

#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

// A pulse is shorter than this, and the rest between two blocks is longer.
constexpr double longest_pulse_s = 0.25;
constexpr double longest_glitch_s = 0.002;

// Of the runs that neither end of the recording cuts off.
template <class Test>
Numbers inner_lengths_s(std::span<const TriggerRun> runs, double rate_hz, const Test& has_level) {
  Numbers lengths_s;
  for (std::size_t i = 1; i + 1 < runs.size(); ++i)
    if (has_level(runs[i].level)) lengths_s.push_back(real(runs[i].samples) / rate_hz);
  return lengths_s;
}

// Whether only lines that differ between `before` and `after` have switched.
bool is_on_the_way(double before, double code, double after) {
  const auto bits = [](double level) { return static_cast<std::uint64_t>(static_cast<std::int64_t>(level)); };
  const bool are_codes = std::abs(before) + std::abs(code) + std::abs(after) < 1e15;
  return are_codes && ((bits(code) ^ bits(before)) & ~(bits(before) ^ bits(after))) == 0;
}

}  // namespace

RestingLevel resting_level(std::span<const TriggerRun> runs, double usual, double rate_hz) {
  if (runs.size() < 2 || runs.front().level == usual) return {usual};
  // A recording starts before its first event, so the level at which it starts is the other candidate.
  const double first = runs.front().level;
  const auto all = [&](const auto& test) {
    return std::all_of(runs.begin(), runs.end(), [&](const TriggerRun& run) { return test(run.level); });
  };
  const bool is_lowest = all([&](double level) { return level >= first; });
  const bool has_two = all([&](double level) { return level == first || level == usual; });
  if (!has_two && first != 0) return {usual};
  const Numbers returns_s = inner_lengths_s(runs, rate_hz, [&](double level) { return level == first; });
  const Numbers others_s = inner_lengths_s(runs, rate_hz, [&](double level) { return level != usual; });
  if (const Numbers& visits_s = returns_s.empty() ? others_s : returns_s;
      !visits_s.empty() && median(visits_s) < longest_pulse_s)
    return {usual};
  const bool ends_there = runs.back().level == first;
  if (is_lowest) return {first, !ends_there && !returns_s.empty()};
  return {ends_there && returns_s.empty() ? first : usual, ends_there};
}

std::size_t join_glitches(std::vector<TriggerRun>& runs, double rest, double rate_hz) {
  const auto is_brief = [&](const TriggerRun& run) {
    return real(run.samples) <= std::max(1.0, longest_glitch_s * rate_hz);
  };
  // Where every code lasts one sample, two in a row are two events.
  const auto is_held = [&](const TriggerRun& run) { return run.level != rest && !is_brief(run); };
  const auto follows_held = [&](std::size_t i) {
    std::size_t before = i - 1;
    while (before > 0 && i - before < 16 && runs[before].level != rest && is_brief(runs[before])) --before;
    return is_held(runs[before]);
  };
  if (runs.size() < 3) return 0;
  std::vector<TriggerRun> kept{runs.back()};
  for (std::size_t i = runs.size() - 1; i-- > 0;) {
    TriggerRun& next = kept.back();
    if (i > 0 && runs[i].level != rest && is_brief(runs[i]) && (is_held(next) || follows_held(i)) &&
        is_on_the_way(runs[i - 1].level, runs[i].level, next.level))
      next = {runs[i].first_sample, runs[i].samples + next.samples, next.level};
    else
      kept.push_back(runs[i]);
  }
  const std::size_t joined = runs.size() - kept.size();
  runs.assign(kept.rbegin(), kept.rend());
  return joined;
}

}  // namespace kardia
