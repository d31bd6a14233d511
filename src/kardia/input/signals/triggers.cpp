#include "kardia/input/signals/triggers.hpp"

#include <cmath>
#include <map>

#include "kardia/input/formats.hpp"
#include "kardia/input/signals/channel_roles.hpp"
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

// EDF scales a digital channel too, which leaves its codes a little off whole numbers.
double code_of(double value, std::optional<std::size_t> mask) {
  const double whole = std::abs(value - std::round(value)) < 0.02 || mask ? std::round(value) : value;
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

void open_marker(std::vector<Marker>& markers, double onset_s, std::string code) {
  if (markers.size() == limits::markers)
    fail("it has more than the limit of {} triggers; check events.channel", limits::markers);
  markers.push_back({.onset_s = onset_s, .code = std::move(code)});
}

void close_marker(std::vector<Marker>& markers, double time_s) {
  if (!markers.empty() && !markers.back().duration_s)
    markers.back().duration_s = time_s - markers.back().onset_s;
}

// Each change to a value other than the resting one is an event, with that value for its code.
std::vector<Marker> digital_triggers(const Channel& channel, const Levels& levels,
                                     std::optional<std::size_t> mask, TriggerEdge edge) {
  if (levels.counts.empty()) return {};
  // A code may be held for the whole of a block, and then outlasts the 0 between blocks.
  const auto commonest = std::max_element(levels.counts.begin(), levels.counts.end(),
                                          [](const auto& a, const auto& b) { return a.second < b.second; });
  const double rest = levels.counts.size() > 2 && levels.counts.contains(0) &&
                              commonest->first != levels.counts.rbegin()->first
                          ? 0
                          : commonest->first;
  std::vector<Marker> markers;
  std::optional<double> previous;
  for_each_value(channel, [&](double value, std::size_t position) {
    const double code = code_of(value, mask);
    if (previous && code != *previous) {
      close_marker(markers, channel.time_at(real(position)));
      const bool is_onset =
          edge == TriggerEdge::automatic ? code != rest : (edge == TriggerEdge::rising) == (code > *previous);
      if (is_onset) open_marker(markers, channel.time_at(real(position)), format_number(code));
    }
    previous = code;
  });
  return markers;
}

// An event starts where the threshold is crossed. It ends once the value is well back, so that noise on an
// edge makes no second one, and stays back, so that a screen's flicker makes none either.
std::vector<Marker> analogue_triggers(const Channel& channel, const Levels& levels,
                                      const EventSettings& settings) {
  constexpr double flicker_s = 0.025;
  const double threshold = settings.threshold.value_or((levels.least + levels.most) / 2);
  const bool rises = settings.edge == TriggerEdge::automatic ? levels.mean < (levels.least + levels.most) / 2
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

void add_events(const std::vector<Marker>& markers, EventFile& file) {
  for (const Marker& marker : markers)
    file.events.push_back({.onset = marker.onset_s, .code = marker.code, .duration = marker.duration_s});
}

// Their onsets are seconds, by the rules of BIDS. A task without events has a file with headings alone.
EventFile events_beside(const Path& path, const EventSettings& settings) {
  return naming_file(path_text(path.filename()), [&] {
    const std::string bytes = RandomBytes::open(path).whole();
    if (trim(bytes).find('\n') == std::string_view::npos) return EventFile{.format = "bids"};
    EventFile file = read_events({path, bytes}, settings);
    std::tie(file.format, file.column, file.unit, file.is_unit_certain) = std::tuple("bids", "", "s", true);
    return file;
  });
}

}  // namespace

bool has_two_levels(const Channel& channel) {
  return survey_levels(channel, std::nullopt).counts.size() == 2;
}

std::vector<Marker> find_triggers(const Channel& channel, const EventSettings& settings) {
  const auto mask = settings.mask ? settings.mask : channel.trigger_mask;
  const Levels levels = survey_levels(channel, mask);
  return levels.is_digital && !settings.threshold ? digital_triggers(channel, levels, mask, settings.edge)
                                                  : analogue_triggers(channel, levels, settings);
}

EventFile marked_events(const RawRecording& raw, const EventSettings& settings) {
  if (raw.event_file && !settings.channel) return events_beside(*raw.event_file, settings);
  EventFile file{.counting = Counting::own,
                 .format = raw.format,
                 .column = settings.channel.value_or(""),
                 .unit = "s",
                 .is_unit_certain = true};
  std::vector<Marker> markers = raw.markers;
  if (settings.channel) {
    std::erase_if(markers,
                  [&](const Marker& marker) { return lower(marker.stream) != lower(*settings.channel); });
    if (markers.empty())
      markers = find_triggers(find_channel(raw, *settings.channel, "events.channel"), settings);
  }
  add_events(markers, file);
  return file;
}

EventFile own_events(const RawRecording& raw, const EventSettings& settings) {
  EventFile file = marked_events(raw, settings);
  if (settings.channel || raw.event_file) return file;
  std::vector<Marker> triggers;
  Strings names;
  for (const Channel* channel : channels_with(raw, ChannelRole::trigger)) {
    std::vector<Marker> found = find_triggers(*channel, settings);
    if (found.empty()) continue;
    triggers = std::move(found);
    names.push_back(channel->name);
  }
  if (names.size() > 1)
    file.notes.push_back(
        fmt::format("it has triggers in the channels {}; set events.channel to use one", quote_list(names)));
  if (names.size() != 1) return file;
  file.column = names.front();
  add_events(triggers, file);
  return file;
}

}  // namespace kardia
