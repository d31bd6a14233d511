#include "kardia/input/signals/lead_choice.hpp"

#include "kardia/input/signals/channel_roles.hpp"
#include "kardia/input/signals/triggers.hpp"

namespace kardia {
namespace {

// Leads are compared on this much of their start.
constexpr double compared_s = 600;
// Among more unnamed channels than this, such as those of an EEG, the heart is not searched for.
constexpr std::size_t most_unnamed = 16;

// A sketch for a sensor may head its samples "hr". A scanner's trigger is as regular as any heart.
std::vector<const Channel*> unnamed_channels(const RawRecording& raw) {
  std::vector<const Channel*> channels = channels_with(raw, ChannelRole::unknown);
  if (channels.size() > 1 && channels.size() <= most_unnamed)
    std::erase_if(channels, [](const Channel* channel) { return has_two_levels(*channel); });
  for (const Channel& channel : raw.channels)
    if (lower(channel.name) == "hr" && channel.rate_hz >= 15 && channel.samples > 0)
      channels.push_back(&channel);
  return channels;
}

struct TriedLead {
  Lead lead;
  Numbers beat_s;
  double quality;
};

// Two leads of one heart show each beat after the same delay.
bool beat_together(NumberSpan first_s, NumberSpan second_s) {
  Numbers delays_s;
  for (const double time_s : second_s) {
    const auto after = std::lower_bound(first_s.begin(), first_s.end(), time_s);
    if (after == first_s.begin() || after == first_s.end()) continue;
    delays_s.push_back(time_s - after[-1] < *after - time_s ? time_s - after[-1] : time_s - *after);
  }
  if (delays_s.size() < 20) return true;
  const double usual_s = median(delays_s);
  const double reach_s = std::min(0.05, median(differences(first_s)) / 12);
  return 5 * std::count_if(delays_s.begin(), delays_s.end(),
                           [&](double delay_s) { return std::abs(delay_s - usual_s) < reach_s; }) >
         2 * std::ssize(delays_s);
}

void refuse_second_heart(const TriedLead& best, const TriedLead& other) {
  constexpr double trusted_quality = 0.55;  // below this, the beats that differ may be noise
  if (other.quality < trusted_quality || beat_together(best.beat_s, other.beat_s)) return;
  const auto rate_bpm = [](const TriedLead& tried) { return 60 / median(differences(tried.beat_s)); };
  fail(
      "its channels {} and {} do not beat together, at {:.0f} and {:.0f} bpm, so they may be of two hearts; "
      "set signal.channel to one",
      quote(best.lead.channel->name), quote(other.lead.channel->name), rate_bpm(best), rate_bpm(other));
}

}  // namespace

DetectedBeats detect_in(DetectorFeed& feed, const Lead& lead, Species species) {
  const double rate_hz = lead.channel->rate_hz;
  if (rate_hz < (lead.kind == SignalKind::ecg ? 50 : 15))
    return {.problem = fmt::format("{:.4g} Hz is too slow a rate", rate_hz)};
  return (lead.kind == SignalKind::ecg ? detect_ecg_beats : detect_pulses)(feed, rate_hz, species);
}

std::vector<std::vector<Lead>> candidate_leads(const RawRecording& raw, const SignalSettings& settings) {
  const auto as = [&](const std::vector<const Channel*>& channels, SignalKind kind) {
    std::vector<Lead> leads;
    for (const Channel* channel : channels)
      if (settings.kind == SignalKind::automatic || settings.kind == kind) leads.push_back({channel, kind});
    return leads;
  };
  const auto by_content = [&](const std::vector<const Channel*>& channels) {
    return std::vector{as(channels, SignalKind::ecg), as(channels, SignalKind::ppg)};
  };
  if (settings.channel) {
    const Channel* named = &find_channel(raw, *settings.channel, "signal.channel");
    const ChannelRole role = role_of_channel(*named);
    if (settings.kind != SignalKind::automatic || (role != ChannelRole::ecg && role != ChannelRole::pulse))
      return by_content({named});
    return {as({named}, role == ChannelRole::ecg ? SignalKind::ecg : SignalKind::ppg)};
  }
  // A named ECG that fails is not quietly replaced by a pulse.
  for (const auto& leads : {as(channels_with(raw, ChannelRole::ecg), SignalKind::ecg),
                            as(channels_with(raw, ChannelRole::pulse), SignalKind::ppg)})
    if (!leads.empty()) return {leads};
  if (const auto cardiac = channels_with(raw, ChannelRole::cardiac); !cardiac.empty())
    return by_content(cardiac);
  const auto unnamed = unnamed_channels(raw);
  return unnamed.size() > most_unnamed ? std::vector<std::vector<Lead>>{} : by_content(unnamed);
}

std::pair<Lead, std::size_t> cleanest_lead(const std::vector<Lead>& leads, Species species) {
  if (leads.size() == 1) return {leads.front(), 1};
  std::vector<TriedLead> tried;
  for (const Lead& lead : leads) {
    DetectorFeed feed(*lead.channel, compared_s);
    DetectedBeats beats = detect_in(feed, lead, species);
    for (double& time_s : beats.time_s) time_s = feed.recording_time(time_s);
    if (beats.time_s.size() >= 2) tried.push_back({lead, std::move(beats.time_s), beats.quality});
  }
  if (tried.empty()) return {leads.front(), 0};
  const TriedLead& best =
      *std::max_element(tried.begin(), tried.end(),
                        [](const TriedLead& a, const TriedLead& b) { return a.quality < b.quality; });
  for (const TriedLead& other : tried) refuse_second_heart(best, other);
  return {best.lead, tried.size()};
}

}  // namespace kardia
