#include "kardia/input/signals/triggers.hpp"

#include <cmath>
#include <map>

#include "kardia/input/signals/trigger_runs.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

// Calls `visit` with each valid value and its position.
template <class Visit>
void for_each_value(const Channel& channel, const Visit& visit) {
  const auto values = channel.open();
  std::size_t position = 0;
  for (NumberSpan block = values->next(); !block.empty(); block = values->next()) {
    for (const double value : block) {
      if (std::isfinite(value)) visit(value, position);
      ++position;
    }
  }
}

struct Levels {
  std::map<double, std::size_t> counts;  // of a digital channel; an analogue one has too many
  bool is_digital = true;
  double least = HUGE_VAL, most = -HUGE_VAL, mean = 0;
};

double code_of(double value, std::optional<std::size_t> mask) {
  const double whole = is_near_code(value) || mask ? std::round(value) : value;
  return mask && std::abs(whole) < 1e15
             ? real(static_cast<std::size_t>(static_cast<std::int64_t>(whole)) & *mask)
             : whole;
}

Levels survey_levels(const Channel& channel, std::optional<std::size_t> mask) {
  Levels levels;
  RunningMoments moments;
  double previous = HUGE_VAL;
  std::size_t* count = nullptr;
  double previous_value = HUGE_VAL;
  std::size_t changes = 0;
  std::size_t code_changes = 0;
  for_each_value(channel, [&](double value, std::size_t) {
    moments.add(value);
    levels.least = std::min(levels.least, value);
    levels.most = std::max(levels.most, value);
    const double code = code_of(value, mask);
    changes += value != previous_value ? 1 : 0;
    code_changes += code != previous ? 1 : 0;
    previous_value = value;
    if (code != previous && levels.counts.size() <= 70'000) count = &levels.counts[code];
    previous = code;
    ++*count;
  });
  levels.mean = moments.mean();
  const bool are_whole = std::all_of(levels.counts.begin(), levels.counts.end(), [](const auto& level) {
    return level.first == std::round(level.first);
  });
  // An analogue channel changes at nearly every sample, even if it is stored as whole numbers.
  levels.is_digital = mask || (levels.counts.size() <= 2 && changes == code_changes) ||
                      (are_whole && 10 * real(changes) < moments.count() + 20);
  return levels;
}

[[noreturn]] void refuse_many_triggers() {
  fail("it has more than the limit of {} triggers; check events.channel", limits::markers);
}

void open_marker(std::vector<Marker>& markers, double onset_s, std::string code) {
  if (markers.size() == limits::markers) refuse_many_triggers();
  markers.push_back({.onset_s = onset_s, .code = std::move(code)});
}

void close_marker(std::vector<Marker>& markers, double time_s) {
  if (!markers.empty() && !markers.back().duration_s)
    markers.back().duration_s = time_s - markers.back().onset_s;
}

// `level_of` is called with each valid value in turn. None if there are more than any trigger makes.
template <class LevelOf>
std::optional<std::vector<TriggerRun>> runs_of(const Channel& channel, const LevelOf& level_of) {
  std::vector<TriggerRun> runs;
  const auto is_full = [&] { return runs.size() > 4 * limits::markers; };
  for_each_value(channel, [&](double value, std::size_t position) {
    const double level = level_of(value);
    if ((runs.empty() || level != runs.back().level) && !is_full()) runs.push_back({position, 0, level});
    ++runs.back().samples;
  });
  return is_full() ? std::nullopt : std::optional(std::move(runs));
}

std::string doubted_rest(const Channel& channel, bool is_low) {
  return fmt::format(
      "the channel {} stays long at more than one level, and was taken to rest at the {}; set events.edge to "
      "\"{}\" to confirm that, or to \"{}\"",
      quote(channel.name), is_low ? "lowest" : "highest", is_low ? "rising" : "falling",
      is_low ? "falling" : "rising");
}

double usual_code(const Levels& levels) {
  const auto commonest = std::max_element(levels.counts.begin(), levels.counts.end(),
                                          [](const auto& a, const auto& b) { return a.second < b.second; });
  // A code may be held for the whole of a block, and then outlasts the 0 between blocks.
  const bool is_held_code = levels.counts.size() > 2 && levels.counts.contains(0) &&
                            commonest->first != levels.counts.rbegin()->first;
  return is_held_code ? 0 : commonest->first;
}

// Each change to a value other than the resting one is an event, with that value for its code.
std::vector<Marker> digital_triggers(const Channel& channel, const Levels& levels,
                                     std::optional<std::size_t> mask, TriggerEdge edge, Strings& notes) {
  if (levels.counts.empty()) return {};
  auto runs = runs_of(channel, [&](double value) { return code_of(value, mask); });
  if (!runs) refuse_many_triggers();
  const RestingLevel rest = resting_level(*runs, usual_code(levels), channel.rate_hz);
  if (rest.is_in_doubt && edge == TriggerEdge::automatic)
    notes.push_back(doubted_rest(channel, rest.level == levels.counts.begin()->first));
  if (const std::size_t glitches = join_glitches(*runs, rest.level, channel.rate_hz); glitches > 0)
    notes.push_back(fmt::format(
        "{} code(s) in the channel {} lasted only while its lines switched to the next, and were not counted",
        glitches, quote(channel.name)));
  std::vector<Marker> markers;
  for (std::size_t i = 1; i < runs->size(); ++i) {
    const double code = (*runs)[i].level;
    const double time_s = channel.time_at(real((*runs)[i].first_sample));
    close_marker(markers, time_s);
    const bool has_risen = code > (*runs)[i - 1].level;
    if (edge == TriggerEdge::automatic ? code != rest.level : (edge == TriggerEdge::rising) == has_risen)
      open_marker(markers, time_s, format_number(code));
  }
  return markers;
}

bool rests_low(const Channel& channel, const Levels& levels, Strings& notes) {
  const double middle = (levels.least + levels.most) / 2;
  const double margin = (levels.most - levels.least) / 8;
  std::optional<bool> is_high;
  const auto runs = runs_of(channel, [&](double value) {
    if (!is_high || std::abs(value - middle) > margin) is_high = value > middle;
    return *is_high ? 1.0 : 0.0;
  });
  const double usual = levels.mean < middle ? 0 : 1;
  const RestingLevel rest = runs ? resting_level(*runs, usual, channel.rate_hz) : RestingLevel{usual};
  if (rest.is_in_doubt) notes.push_back(doubted_rest(channel, rest.level == 0));
  return rest.level == 0;
}

// An event starts where the threshold is crossed. It ends once the value is well back, so that noise on an
// edge makes no second one, and stays back, so that a screen's flicker makes none either.
std::vector<Marker> analogue_triggers(const Channel& channel, const Levels& levels,
                                      const EventSettings& settings, Strings& notes) {
  constexpr double flicker_s = 0.025;
  const double threshold = settings.threshold.value_or((levels.least + levels.most) / 2);
  const bool rises = settings.edge == TriggerEdge::automatic ? rests_low(channel, levels, notes)
                                                             : settings.edge == TriggerEdge::rising;
  const double sign = rises ? 1 : -1;
  const double release = 0.25 * std::abs(threshold - (rises ? levels.least : levels.most));
  std::vector<Marker> markers;
  std::optional<bool> is_on;
  for_each_value(channel, [&](double value, std::size_t position) {
    const double beyond = sign * (value - threshold);
    if (!is_on) is_on = beyond > 0;
    if (*is_on ? beyond >= -release : beyond <= 0) return;
    is_on = !*is_on;
    const double time_s = channel.time_at(real(position));
    if (!*is_on)
      close_marker(markers, time_s);
    else if (!markers.empty() &&
             time_s < markers.back().onset_s + markers.back().duration_s.value_or(0) + flicker_s)
      markers.back().duration_s.reset();
    else
      open_marker(markers, time_s, channel.name);
  });
  return markers;
}

}  // namespace

bool is_near_code(double value) { return std::abs(value - std::round(value)) < 0.02; }

bool has_two_levels(const Channel& channel) {
  return survey_levels(channel, std::nullopt).counts.size() == 2;
}

std::vector<Marker> find_triggers(const Channel& channel, const EventSettings& settings, Strings& notes) {
  const auto mask = settings.mask ? settings.mask : channel.trigger_mask;
  const Levels levels = survey_levels(channel, mask);
  return levels.is_digital && !settings.threshold
             ? digital_triggers(channel, levels, mask, settings.edge, notes)
             : analogue_triggers(channel, levels, settings, notes);
}

}  // namespace kardia
