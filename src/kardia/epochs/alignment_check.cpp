#include "kardia/epochs/alignment_check.hpp"

#include <fmt/format.h>

namespace kardia {

// Recordings are started and stopped by hand, a little before and after the task.
constexpr double alignment_slack_s = 5;

std::optional<std::string> alignment_misfit(const std::vector<Event>& events, const Beats& beats,
                                            double offset_s, bool share_a_clock) {
  if (events.empty()) return std::nullopt;
  const double start_s = std::min(0.0, beats.beat_s.front());
  const double end_s = beats.beat_s.back();
  const double first_s = events.front().onset_s;
  double last_s = first_s;
  std::vector<const Event*> outside;
  for (const Event& event : events) {
    const double its_end_s = event.onset_s + event.duration_s.value_or(0);
    last_s = std::max(last_s, its_end_s);
    if (event.onset_s < start_s - alignment_slack_s || its_end_s > end_s + alignment_slack_s)
      outside.push_back(&event);
  }
  const std::string spans =
      fmt::format("its events run from {:.1f} to {:.1f} s, and the recording from {:.1f} to {:.1f} s",
                  first_s, last_s, start_s, end_s);
  if (outside.empty()) {
    if (events.size() >= 3 && last_s > first_s && last_s - start_s < (end_s - start_s) / 500)
      return spans + ", so all lie at its very start; check events.unit";
    return std::nullopt;
  }
  const bool is_too_long = last_s - first_s > end_s - start_s + alignment_slack_s;
  if (is_too_long && outside.size() == 1 && events.size() >= 5)
    return fmt::format("{}; only the event {} at {:.1f} s does not fit, so check its time", spans,
                       quote(outside[0]->code), outside[0]->onset_s);
  if (share_a_clock && outside.size() < events.size())
    return spans +
           "; both files state their times, so the recording may simply not cover the whole task; set "
           "events.offset_s only if you know that a clock was off";
  if (is_too_long)
    return spans + ", so no offset makes them fit; check that the files belong together, and their units";
  return fmt::format(
      "{}; they would fit with an events.offset_s from {:+.1f} to {:+.1f} s; if a clock was off, set it "
      "for this recording in overrides",
      spans, offset_s + std::min(start_s - first_s, end_s - last_s),
      offset_s + std::max(start_s - first_s, end_s - last_s));
}

}  // namespace kardia
