#include "kardia/epochs/alignment_check.hpp"

#include <fmt/format.h>

namespace kardia {

// Recordings are started and stopped by hand, a little before and after the task.
constexpr double alignment_slack_s = 5;

std::optional<std::string> alignment_misfit(const std::vector<Event>& events, const Beats& beats,
                                            double offset_s) {
  if (events.empty()) return std::nullopt;
  const double start_s = std::min(0.0, beats.beat_s.front());
  const double end_s = beats.beat_s.back();
  const double first_s = events.front().onset_s;
  double last_s = first_s;
  for (const Event& event : events) last_s = std::max(last_s, event.onset_s + event.duration_s.value_or(0));
  const std::string spans =
      fmt::format("its events run from {:.1f} to {:.1f} s, and its beats from {:.1f} to {:.1f} s", first_s,
                  last_s, start_s, end_s);
  if (last_s - first_s > end_s - start_s + alignment_slack_s)
    return spans + ", so no offset makes them fit; check that the files belong together, and their units";
  if (first_s < start_s - alignment_slack_s || last_s > end_s + alignment_slack_s)
    return fmt::format(
        "{}; they would fit with an events.offset_s from {:+.1f} to {:+.1f} s; if a clock was off, set it "
        "for this recording in overrides",
        spans, offset_s + std::min(start_s - first_s, end_s - last_s),
        offset_s + std::max(start_s - first_s, end_s - last_s));
  if (events.size() >= 3 && last_s > first_s && last_s - start_s < (end_s - start_s) / 500)
    return spans + ", so all lie at its very start; check events.unit";
  return std::nullopt;
}

}  // namespace kardia
