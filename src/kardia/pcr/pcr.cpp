#include "kardia/pcr/pcr.hpp"

#include <fmt/core.h>

#include <cmath>

#include "kardia/artifacts/artifacts.hpp"

namespace kardia {
namespace {

// The cardiac defence response (Vila et al. 2007): medians of one-second means over these seconds.
struct DefenceBlock {
  double time_s;
  int first_second, last_second;
};
constexpr std::array<DefenceBlock, 10> defence_blocks{{{2, 1, 3},
                                                       {5, 4, 6},
                                                       {9, 7, 11},
                                                       {14, 12, 16},
                                                       {20, 17, 23},
                                                       {27, 24, 30},
                                                       {34, 31, 37},
                                                       {44, 38, 50},
                                                       {57, 51, 63},
                                                       {70, 64, 76}}};
constexpr double defence_start_s = -15;
constexpr double defence_end_s = 80;

std::size_t first_ending_after(NumberSpan end_s, double time_s) {
  return static_cast<std::size_t>(std::upper_bound(end_s.begin(), end_s.end(), time_s) - end_s.begin());
}

}  // namespace

std::optional<std::array<std::size_t, 2>> PcrSettings::trial_range(std::string_view condition) const {
  for (const auto& [ranged, range] : trial_ranges)
    if (ranged == condition) return range;
  return std::nullopt;
}

std::size_t baseline_steps(const PcrSettings& settings) {
  if (settings.baseline == PcrBaseline::whole || settings.method == PcrMethod::cdr) return 0;
  return static_cast<std::size_t>(-*settings.start_s / *settings.step_s + 1e-9);
}

Stretch trial_span(const PcrSettings& settings) {
  if (settings.method == PcrMethod::cdr) return {defence_start_s, defence_end_s};
  return {*settings.start_s, *settings.end_s};
}

Stretch span_of_level(const PcrSettings& settings, std::size_t index) {
  if (settings.method == PcrMethod::cdr)
    return {defence_blocks.at(index).first_second - 1.0, 1.0 * defence_blocks.at(index).last_second};
  const double time_s = response_times_s(settings)[index];
  return {settings.method == PcrMethod::mean ? time_s - *settings.step_s : time_s, time_s};
}

Numbers response_times_s(const PcrSettings& settings) {
  Numbers times;
  if (settings.method == PcrMethod::cdr) {
    for (const DefenceBlock& block : defence_blocks) times.push_back(block.time_s);
    return times;
  }
  const auto steps = static_cast<std::size_t>(*settings.end_s / *settings.step_s + 1e-9);
  // Rounded to the nanosecond, so that three steps of 0.2 s are keyed as 0.6.
  const std::size_t before = baseline_steps(settings);
  for (std::size_t k = settings.method == PcrMethod::mean ? 1 : 0; k <= before + steps; ++k)
    times.push_back(std::round((real(k) - real(before)) * *settings.step_s * 1e9) / 1e9);
  return times;
}

PhasicAnalysis::PhasicAnalysis(const Beats& beats, const PcrSettings& settings)
    : beats_(beats),
      settings_(settings),
      series_(usable_series(beats, ArtifactAction::interpolate)),
      times_s_(response_times_s(settings)) {
  for (const double length_ms : series_.length_ms) values_.push_back(in_unit(length_ms / 1000));
  if (settings.method == PcrMethod::spline && series_.size() >= 2) spline_.emplace(series_.onset_s, values_);
}

double PhasicAnalysis::in_unit(double period_s) const {
  if (settings_.unit == PcrUnit::bpm) return 60 / period_s;
  return settings_.unit == PcrUnit::ms ? 1000 * period_s : period_s;
}

double PhasicAnalysis::mean_over(double from_s, double to_s) const {
  double cycles = 0;
  for (std::size_t i = first_ending_after(series_.end_s, from_s);
       i < series_.size() && series_.onset_s[i] < to_s; ++i) {
    cycles += (std::min(to_s, series_.end_s[i]) - std::max(from_s, series_.onset_s[i])) /
              (series_.length_ms[i] / 1000);
  }
  return in_unit((to_s - from_s) / cycles);
}

std::string PhasicAnalysis::reason_to_drop(double from_s, double to_s) const {
  if (from_s < beats_.beat_s.front() - time_slack_s || to_s > beats_.beat_s.back() + time_slack_s ||
      (interpolates() && to_s > beats_.beat_s[beats_.size() - 1] + time_slack_s)) {
    return "it reaches outside the recording";
  }
  if (series_.size() < 2) return "the recording has fewer than two kept intervals";
  // Interpolation reads on to the onset that follows the trial.
  const NumberSpan reach = interpolates() ? series_.onset_s : series_.end_s;
  const std::size_t first = first_ending_after(series_.end_s, from_s + time_slack_s);
  const std::size_t last = first_ending_after(reach, to_s - time_slack_s);
  bool unbroken = last < series_.size() && first <= last && series_.onset_s[first] <= from_s + time_slack_s;
  for (std::size_t i = first + 1; unbroken && i <= last; ++i) unbroken = series_.adjacent[i] != 0;
  if (!unbroken)
    return fmt::format("it touches a hole longer than {} s, or of unknown length", longest_bridged_hole_s);

  double rejected_s = 0;
  for (std::size_t i = first_ending_after(NumberSpan(beats_.beat_s).subspan(1), from_s);
       i < beats_.size() && beats_.beat_s[i] < to_s; ++i) {
    if (beats_.status[i] != Status::kept)
      rejected_s += std::min(to_s, beats_.beat_s[i + 1]) - std::max(from_s, beats_.beat_s[i]);
  }
  if (rejected_s <= settings_.max_rejected * (to_s - from_s) + time_slack_s) return {};
  return fmt::format("{:.1f}% of its time is rejected, more than max_rejected",
                     100 * rejected_s / (to_s - from_s));
}

double PhasicAnalysis::level(double onset_s, std::size_t index) const {
  const double at_s = onset_s + times_s_[index];
  switch (settings_.method) {
    case PcrMethod::mean:
      return mean_over(at_s - *settings_.step_s, at_s);
    case PcrMethod::constant:
      return values_[std::max<std::size_t>(first_ending_after(series_.onset_s, at_s - time_slack_s), 1) - 1];
    case PcrMethod::linear:
      return interpolate_linear(series_.onset_s, values_, at_s);
    case PcrMethod::spline:
      return (*spline_)(at_s);
    case PcrMethod::cdr:
    case PcrMethod::count:
      break;
  }
  Numbers seconds;
  for (int second = defence_blocks[index].first_second; second <= defence_blocks[index].last_second; ++second)
    seconds.push_back(mean_over(onset_s + second - 1, onset_s + second));
  return median(seconds);
}

Trial PhasicAnalysis::trial(double onset_s) const {
  const bool defence = settings_.method == PcrMethod::cdr;
  const double from_s = onset_s + trial_span(settings_).start_s;
  Trial result;
  result.dropped = reason_to_drop(from_s, onset_s + trial_span(settings_).end_s);
  if (!result.dropped.empty()) return result;
  for (std::size_t index = 0; index < times_s_.size(); ++index)
    result.levels.push_back(level(onset_s, index));
  if (settings_.baseline == PcrBaseline::whole) {
    result.baseline = mean_over(from_s, onset_s);
  } else if (defence) {
    for (int second = static_cast<int>(defence_start_s); second < 0; ++second)
      result.baseline += mean_over(onset_s + second, onset_s + second + 1) / -defence_start_s;
  } else {
    result.baseline = mean(NumberSpan(result.levels).first(baseline_steps(settings_)));
  }
  return result;
}

}  // namespace kardia
