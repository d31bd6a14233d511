#include "kardia/input/signals/heart.hpp"

#include <cmath>

#include "kardia/input/beats/series.hpp"
#include "kardia/input/signals/channel_roles.hpp"
#include "kardia/input/signals/detector_feed.hpp"
#include "kardia/input/signals/lead_choice.hpp"
#include "kardia/input/signals/triggers.hpp"
#include "kardia/input/start_time.hpp"
#include "kardia/text/limit_text.hpp"

namespace kardia {
namespace {

double in_microseconds(double time_s) { return std::round(time_s * 1e6) / 1e6; }

// The recording's clock, with the samples of the channel that has the beats.
Clock clock_of(const Channel& channel, const RawRecording& raw) {
  Clock clock = raw.clock;
  // WFDB numbers its samples through the stretches that it does not store.
  if (raw.format != "wfdb") clock.segments = channel.segments;
  if (channel.late_s > 0.1)
    clock.lateness = fmt::format(
        "its samples came in packets with one time stamp each, so its beats lie about {0:.2f} s "
        "late against the events; to allow for that, set events.offset_s to {0:.2f}",
        channel.late_s);
  for (const Marker& marker : raw.markers) {
    // The recorder's mark of a join is no event, and whatever falls into a pause is carried onto it.
    const auto starts_here = [&](const Segment& segment) {
      return std::abs(segment.start_s - marker.onset_s) < 0.01;
    };
    if (!clock.can_pause || std::none_of(channel.segments.begin(), channel.segments.end(), starts_here))
      clock.marks_s.push_back(marker.onset_s);
  }
  std::sort(clock.marks_s.begin(), clock.marks_s.end());
  return clock;
}

FoundBeats as_marks(const DetectedBeats& beats, const DetectorFeed& feed, const Channel& channel) {
  FoundBeats found{.channel = channel.name, .rate_hz = channel.rate_hz};
  std::vector<Stretch> holes = feed.pauses();
  double unusable_s = 0;
  for (const Stretch& stretch : beats.unusable) {
    holes.push_back({feed.recording_time(stretch.start_s), feed.recording_time(stretch.end_s)});
    unusable_s += stretch.end_s - stretch.start_s;
  }
  // What stood for the pauses was not recorded, so it is not unusable signal.
  const double recorded_s = real(channel.samples) / channel.rate_hz;
  found.findings.unusable_share =
      std::clamp((unusable_s - (beats.duration_s - recorded_s)) / recorded_s, 0.0, 1.0);
  std::sort(holes.begin(), holes.end(),
            [](const Stretch& a, const Stretch& b) { return a.start_s < b.start_s; });
  auto hole = holes.begin();
  for (std::size_t i = 0; i < beats.time_s.size(); ++i) {
    const double time_s = in_microseconds(feed.recording_time(beats.time_s[i]));
    if (!found.marks.empty() && time_s <= found.marks.back().time_s) continue;
    bool follows_hole = false;
    for (; hole != holes.end() && hole->start_s < time_s; ++hole) follows_hole = true;
    if (follows_hole && !found.marks.empty())
      found.marks.push_back({in_microseconds((found.marks.back().time_s + time_s) / 2), '~'});
    found.marks.push_back({time_s, beats.labels[i]});
  }
  return found;
}

// A scanner may log its own detector's marks in place of the wave.
std::optional<FoundBeats> beats_in_flags(const Channel& channel) {
  if (role_of_channel(channel) != ChannelRole::cardiac || !has_two_levels(channel)) return std::nullopt;
  FoundBeats found{.findings = {.origin = fmt::format("the marks in the channel {}", quote(channel.name))},
                   .channel = channel.name,
                   .rate_hz = channel.rate_hz};
  for (const Marker& marker : find_triggers(channel, EventSettings{}, found.notes))
    found.marks.push_back({in_microseconds(marker.onset_s), 'N'});
  return found.marks.size() > 1 ? std::optional(std::move(found)) : std::nullopt;
}

}  // namespace

FoundBeats find_beats(const RawRecording& raw, const SignalSettings& settings) {
  // An ECG that cannot be read is not quietly replaced by a pulse.
  for (const Channel& channel : raw.channels)
    if (!channel.fault.empty() && role_of_channel(channel) == ChannelRole::ecg && !settings.channel &&
        settings.kind != SignalKind::ppg && channels_with(raw, ChannelRole::ecg).empty())
      throw Error(channel.fault);
  Strings problems;
  for (const std::vector<Lead>& leads : candidate_leads(raw, settings)) {
    if (leads.empty()) continue;
    const auto [lead, fitting] = cleanest_lead(leads, settings.heart);
    if (auto flags = beats_in_flags(*lead.channel)) {
      flags->clock = clock_of(*lead.channel, raw);
      return std::move(*flags);
    }
    DetectorFeed feed(*lead.channel);
    const DetectedBeats beats = detect_in(feed, lead, settings.heart);
    const std::string_view kind = lead.kind == SignalKind::ecg ? "ECG" : "pulse wave";
    if (beats.time_s.size() < 2) {
      problems.push_back(fmt::format("{} is no usable {} ({})", quote(lead.channel->name), kind,
                                     beats.problem.empty() ? "it has fewer than two beats" : beats.problem));
      continue;
    }
    check_beat_count(beats.time_s.size());
    FoundBeats found = as_marks(beats, feed, *lead.channel);
    found.clock = clock_of(*lead.channel, raw);
    found.notes = lead.channel->notes;
    found.findings.is_pulse = lead.kind == SignalKind::ppg;
    found.findings.origin = fmt::format("the {} {}{}", kind, quote(lead.channel->name),
                                        fitting > 1 ? fmt::format(", the cleanest of {}", fitting) : "");
    if (!settings.channel && raw.channels.size() > 1 &&
        role_of_channel(*lead.channel) == ChannelRole::unknown)
      found.notes.push_back(
          fmt::format("no channel is named for the heart, and {} was taken for its {} by its content alone, "
                      "which any regular "
                      "spikes can imitate; look at it with \"review\", and confirm it in signal.channel",
                      quote(lead.channel->name), kind));
    return found;
  }
  for (const Channel& channel : raw.channels)
    if (!channel.fault.empty()) add_unique(problems, channel.fault);
  fail<OtherContent>(
      "no heartbeat was found{}{}; its channels are {}; set signal.channel, and for an animal signal.species",
      problems.empty() ? "" : ": ", join(problems, ", and "), channel_names(raw));
}

bool has_heartbeats(const RawRecording& raw, const SignalSettings& settings) {
  try {
    find_beats(raw, settings);
    return true;
  } catch (const Error&) {
    return false;
  }
}

std::optional<std::vector<Breath>> find_breaths(const RawRecording& raw, const SignalSettings& settings,
                                                Strings& notes) {
  if (settings.breathing == "none") return std::nullopt;
  const auto belts = settings.breathing
                         ? std::vector{&find_channel(raw, *settings.breathing, "signal.breathing")}
                         : channels_with(raw, ChannelRole::breathing);
  if (belts.size() > 1)
    notes.push_back(
        fmt::format("it has several respiration channels, such as {} and {}; set signal.breathing to use one",
                    quote(belts[0]->name), quote(belts[1]->name)));
  if (belts.size() != 1) return std::nullopt;
  DetectorFeed feed(*belts.front());
  DetectedBreaths found = detect_breaths(feed, belts.front()->rate_hz, settings.heart);
  if (found.breaths.empty())
    notes.push_back(fmt::format(
        "no breaths were found in {} ({}); set signal.breathing to another channel, or to \"none\"",
        quote(belts.front()->name), found.problem));
  for (Breath& breath : found.breaths)
    breath = {in_microseconds(feed.recording_time(breath.inhale_s)),
              in_microseconds(feed.recording_time(breath.exhale_s))};
  return std::move(found.breaths);
}

Recording recording_from_signals(const RawRecording& raw, const BeatSettings& beats,
                                 const SignalSettings& settings) {
  FoundBeats found = find_beats(raw, settings);
  Recording recording{.clock = std::move(found.clock),
                      .rate_hz = found.rate_hz,
                      .signal = std::move(found.findings),
                      .format = raw.format,
                      .column = found.channel,
                      .unit = "samples",
                      .notes = raw.notes};
  recording.notes.insert(recording.notes.end(), found.notes.begin(), found.notes.end());
  recording.kind = recording.signal->is_pulse ? "ppg" : "ecg";
  recording.signal->breaths = find_breaths(raw, settings, recording.notes);
  BeatColumn column{.place = [](std::size_t i) { return fmt::format("beat {}", i + 1); }};
  std::vector<BeatClass> classes;
  for (const BeatMark& mark : found.marks) {
    column.values.push_back(mark.label == '~' ? std::nan("") : mark.time_s);
    if (mark.label != '~') classes.push_back(class_of_label({&mark.label, 1}));
  }
  lay_out_times(column, recording);
  apply_labels(std::move(classes), recording.beats);
  if (!(std::abs(recording.beats.beat_s.front()) + std::abs(recording.beats.beat_s.back()) <=
        limits::recording_s))
    fail("its beats reach past the limit of {} s; its header may be corrupt",
         format_limit(limits::recording_s));
  settle_start_time(recording, beats);
  return recording;
}

}  // namespace kardia
