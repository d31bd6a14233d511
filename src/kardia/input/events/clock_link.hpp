// Carries a time from the clock of a file of events to that of a recording.
#pragma once
#include "kardia/input/events/event_file.hpp"
#include "kardia/input/settings.hpp"

namespace kardia {

// Decided once for a pair of files. Refers to the recording's clock.
class ClockLink {
 public:
  // `onsets_s` are those that are plain numbers, in seconds. `samples_hz` is their rate if they were given in
  // samples. Refuses clocks that have nothing in common.
  ClockLink(const EventFile& file, std::span<const double> onsets_s, std::optional<double> samples_hz,
            const EventSettings& settings, const Recording& recording);

  // To a second of the recording, before events.offset_s.
  double carry(double time_s) const;
  // The same for the time that had passed, by the clocks in the room, since the recording's second 0.
  double carry_elapsed(double elapsed_s) const;
  // Refuses a second that the clocks in the room cannot give.
  double checked(double second) const;

  std::string how;  // as a clause
  Strings notes;
  bool has_common_clock = false;  // the two files state their starts

 private:
  enum class Way { shifted, elapsed, stored };

  void link_by_starts(const StartTime& start, std::span<const double> onsets_s, const EventSettings& settings,
                      const Recording& recording);
  void link_across_pauses(bool says_stored, std::span<const double> onsets_s, const EventSettings& settings);
  double carry(double time_s, Way way) const;

  const Clock& clock_;
  double rate_hz_;
  Way way_ = Way::shifted;
  double shift_s_ = 0;
};

// "90.0 s after", or "90.0 s before"
std::string after_or_before(double seconds);

}  // namespace kardia
