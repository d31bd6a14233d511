#include "kardia/input/events/events_of.hpp"

#include "kardia/input/signals/raw_events.hpp"

namespace kardia {

PlacedEvents place_own_events(const OpenedFile& opened, const EventSettings& settings, Recording& recording) {
  const EventFile file =
      opened.raw ? own_events(*opened.raw, settings) : read_own_events(opened.whole(), settings);
  recording.notes.insert(recording.notes.end(), file.notes.begin(), file.notes.end());
  return align_events(file, settings, recording);
}

PlacedEvents place_events_of(const OpenedFile& other, std::string_view name, const EventSettings& settings,
                             Recording& recording) {
  EventFile file = other.raw ? own_events(*other.raw, settings) : read_events(other.whole(), settings);
  for (const std::string& note : file.notes) recording.notes.push_back(with_file_name(name, note));
  if (other.raw && file.counting == Counting::own) {
    const Clock& clock = other.raw->clock;
    file.counting = Counting::elapsed;
    file.start = clock.start;
    // Its own seconds may leave out pauses, through which the time went on.
    for (RawEvent& event : file.events) {
      const double second = std::get<double>(event.onset);
      for (const ClockChange& pause : clock.changes)
        std::get<double>(event.onset) += second >= pause.at_s ? pause.by_s : 0;
    }
  }
  return align_events(file, settings, recording);
}

}  // namespace kardia
