#include "kardia/input/signals/raw_events.hpp"

#include "kardia/input/formats.hpp"
#include "kardia/input/signals/channel_roles.hpp"
#include "kardia/input/signals/triggers.hpp"

namespace kardia {
namespace {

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

EventFile marked_events(const RawRecording& raw, const EventSettings& settings) {
  if (raw.event_file && !settings.channel) {
    EventFile file = events_beside(*raw.event_file, settings);
    if (!raw.markers.empty())
      file.notes.push_back(fmt::format(
          "its events are those of {}; for its {} own markers, set events.channel to {}",
          path_text(raw.event_file->filename()), raw.markers.size(), quote(raw.markers.front().stream)));
    return file;
  }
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
      markers = find_triggers(find_channel(raw, *settings.channel, "events.channel"), settings, file.notes);
  }
  add_events(markers, file);
  return file;
}

EventFile own_events(const RawRecording& raw, const EventSettings& settings) {
  EventFile file = marked_events(raw, settings);
  if (settings.channel || raw.event_file) return file;
  std::vector<Marker> triggers;
  Strings names;
  Strings notes;
  for (const Channel* channel : channels_with(raw, ChannelRole::trigger)) {
    Strings doubts;
    std::vector<Marker> found = find_triggers(*channel, settings, doubts);
    if (found.empty()) continue;
    notes = std::move(doubts);
    triggers = std::move(found);
    names.push_back(channel->name);
  }
  if (names.size() > 1)
    file.notes.push_back(
        fmt::format("it has triggers in the channels {}; set events.channel to use one", quote_list(names)));
  if (names.size() != 1) return file;
  file.column = names.front();
  add_events(triggers, file);
  file.notes.insert(file.notes.end(), notes.begin(), notes.end());
  return file;
}

}  // namespace kardia
