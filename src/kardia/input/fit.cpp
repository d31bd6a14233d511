// Garmin's FIT files: intervals, and the timer's events and laps. Positions and the user's profile are passed
// over.
#include <cmath>
#include "kardia/containers/fit_messages.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/formats.hpp"

namespace kardia {
namespace {

namespace fit_message {
constexpr int lap = 19, record = 20, event = 21, activity = 34, hrv = 78;
}
constexpr double fit_epoch_unix_s = 631065600;

class FitActivity {
 public:
  explicit FitActivity(std::string_view bytes) {
    if (!for_each_fit_message(bytes, [this](const FitMessage& message) { read(message); }))
      recording.notes.emplace_back(
          "it was cut short, as by a crash, and was read up to its last whole message");
    if (!zero_) return;
    recording.clock.start.unix_s = *zero_ + fit_epoch_unix_s;
    if (offset_s_) {
      recording.clock.start = shifted({.clock_s = 0, .day = 0}, *zero_ + fit_epoch_unix_s + *offset_s_);
      std::tie(recording.clock.start.unix_s, recording.clock.start.offset_s) =
          std::pair(*zero_ + fit_epoch_unix_s, offset_s_);
    }
    for (RawEvent& event : events) event.onset = std::get<double>(event.onset) - *zero_;
  }

  Recording recording{.column = "hrv", .kind = "intervals", .unit = "ms"};
  std::vector<RawEvent> events;

 private:
  void read(const FitMessage& message) {
    const auto time = message.value(FitMessage::timestamp_field);
    const bool is_timer = message.number == fit_message::event && message.value(0) == 0;
    if (time && (is_timer || message.number == fit_message::record)) {
      zero_ = zero_.value_or(*time);
      now_s_ = *time - *zero_;
    }
    if (events.size() == limits::markers) fail("it has more than the limit of {} markers", limits::markers);
    if (time && is_timer) {
      const double type = message.value(1).value_or(1);
      events.push_back({.onset = *time,
                        .code = type == 0 ? "timer start" : (type == 4 ? "timer stop_all" : "timer stop")});
    } else if (const auto start = message.value(2); message.number == fit_message::lap && start) {
      const auto elapsed_ms = message.value(7);
      events.push_back({.onset = *start,
                        .code = fmt::format("lap {}", ++laps_),
                        .duration = elapsed_ms ? std::optional(*elapsed_ms / 1000) : std::nullopt});
    } else if (const auto local = message.value(5);
               message.number == fit_message::activity && time && local) {
      if (std::abs(*local - *time) <= 14 * 3600) offset_s_ = *local - *time;
    } else if (message.number == fit_message::hrv && message.fields.contains(0)) {
      add_intervals(message.fields.at(0));
    }
  }

  // Intervals have no times of their own. They go on through a short pause. Where they fall behind the
  // watch's clock, a long pause or a slipped strap has lost some.
  void add_intervals(const Numbers& lengths_ms) {
    constexpr double usual_lag_s = 5;
    Beats& beats = recording.beats;
    double first_s = now_s_;
    for (const double length_ms : lengths_ms) first_s -= length_ms / 1000;
    if (first_s > beats.beat_s.back() + usual_lag_s) {
      if (beats.size() == 0)
        beats.beat_s.front() = first_s;
      else
        beats.append_gap(first_s);
    }
    for (const double length_ms : lengths_ms) {
      check_beat_count(beats.size() + 1);
      if (length_ms > 0) beats.append(beats.beat_s.back() + length_ms / 1000, length_ms);
    }
  }

  std::optional<double> zero_, offset_s_;
  double now_s_ = 0;
  std::size_t laps_ = 0;
};

Recording fit_beats(Source& source, const BeatSettings& /*settings*/) {
  FitActivity activity(source.bytes);
  if (activity.recording.beats.size() == 0)
    fail<OtherContent>(
        "it has no hrv messages, which hold the intervals; turn on \"Log HRV\" on the watch, and wear a "
        "chest strap");
  return std::move(activity.recording);
}

EventFile fit_events(Source& source, const EventSettings& /*settings*/) {
  return {.events = FitActivity(source.bytes).events, .unit = "s", .is_unit_certain = true};
}

}  // namespace

Format fit_format() {
  return {.name = "fit",
          .recognises = [](const Source& source) { return is_fit(source.bytes); },
          .read_beats = fit_beats,
          .read_events = fit_events};
}

}  // namespace kardia
