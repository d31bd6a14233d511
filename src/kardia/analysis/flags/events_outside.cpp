// Events that lie before or after the recording.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_events_outside(const LoadedRecording& loaded, const Protocol& /*protocol*/) {
  const Numbers& beat_s = loaded.recording.beats.beat_s;
  Stretch reach{beat_s.front(), beat_s.back()};
  std::size_t outside = 0;
  for (const Event& event : loaded.events) {
    outside += event.onset_s < std::min(0.0, beat_s.front()) - 5 || event.onset_s > beat_s.back() + 5 ? 1 : 0;
    reach = {std::min(reach.start_s, event.onset_s), std::max(reach.end_s, event.onset_s)};
  }
  if (outside == 0) return std::nullopt;
  return Flag{
      .value = real(outside),
      .note = fmt::format("{} of {} events lie outside the recording; {}", outside, loaded.events.size(),
                          loaded.misfit.value_or("check events.unit and events.offset_s")),
      .place = reach};
}

}  // namespace

FlagKind events_outside_flag() {
  return {.concern =
              {.name = "events_outside",
               .title = "Events outside the recording",
               .meaning =
                   "The events and the beats may not share a clock. Check events.unit and events.offset_s.",
               .gravity = 55,
               .place = "the time from the recording to its farthest events"},
          .of_recording = flag_events_outside};
}

}  // namespace kardia
