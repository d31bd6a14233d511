#include "kardia/input/signals/channel_roles.hpp"

#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

struct ChannelWords {
  ChannelRole role;
  std::string_view words;  // each between spaces
};

// In this order, so that "ECG rate" is no ECG.
constexpr std::array channel_vocabulary{
    ChannelWords{ChannelRole::other,
                 " rate hr bpm rr ibi hrv quality peaks spo sao ambient phase amplitude "},
    ChannelWords{ChannelRole::trigger,
                 " trigger triggers trig dtrig status sti stim marker markers event events ttl photosensor "
                 "photodiode photocell digital "},
    ChannelWords{ChannelRole::ecg, " ecg ekg electrocardiogram mlii mcl cm avr avl avf lead "},
    ChannelWords{ChannelRole::pulse, " ppg pleth plethysmogram bvp pulse "},
    ChannelWords{ChannelRole::cardiac, " cardiac heart cardio "},
    ChannelWords{
        ChannelRole::breathing,
        " resp rsp respiration respiratory breathing breath thorax thor chest abdomen abdo pzt rip "},
    ChannelWords{ChannelRole::other,
                 " eeg emg eog eda gsr scl acc accelerometer gyro temp temperature abp art pap cvp bp "
                 "pressure flow nseq clock "}};

ChannelRole role_in(std::string_view text) {
  std::string letters = lower(text);
  std::replace_if(letters.begin(), letters.end(), std::not_fn(is_letter), ' ');
  Strings words = split(letters, ' ');
  std::erase(words, "");
  for (const auto& [role, known] : channel_vocabulary)
    for (const std::string& word : words)
      if (known.find(" " + word + " ") != std::string_view::npos) return role;
  if (letters.find("ecg") != std::string::npos || letters.find("ekg") != std::string::npos)
    return ChannelRole::ecg;
  return words.size() == 1 && is_one_of(words[0], {"i", "ii", "iii", "v"}) &&
                 !(words[0] == "i" && text.size() > 1)
             ? ChannelRole::ecg
             : ChannelRole::unknown;
}

}  // namespace

ChannelRole role_of_channel(const Channel& channel) {
  const ChannelRole role = role_in(channel.name);
  const ChannelRole by_type = role_in(channel.type);
  // Electrodes sit on the chest, as a belt does.
  const bool names_a_place = is_one_of(lower(channel.name), {"chest", "thorax"});
  if (role != ChannelRole::unknown && !(names_a_place && by_type == ChannelRole::ecg)) return role;
  const bool is_not_electrical = is_one_of(
      lower(channel.unit),
      {"cmh2o", "mmhg", "kpa", "l/s", "l/min", "l", "ml", "g", "m/s^2", "%", "microsiemens", "bpm"});
  return by_type == ChannelRole::unknown && is_not_electrical ? ChannelRole::other : by_type;
}

std::vector<const Channel*> channels_with(const RawRecording& raw, ChannelRole role) {
  std::vector<const Channel*> found;
  for (const Channel& channel : raw.channels)
    if (role_of_channel(channel) == role && channel.samples > 0) found.push_back(&channel);
  return found;
}

std::string channel_names(const RawRecording& raw) {
  Strings names;
  for (const Channel& channel : raw.channels) names.push_back(channel.name);
  return quote_list(names);
}

const Channel& find_channel(const RawRecording& raw, const std::string& wanted, std::string_view setting) {
  const std::string folded = case_folded(trim(wanted));
  std::array<Indices, 3> matches;
  for (std::size_t i = 0; i < raw.channels.size(); ++i) {
    const std::string name = case_folded(raw.channels[i].name);
    if (name == folded) matches[0].push_back(i);
    if (std::to_string(i + 1) == wanted) matches[1].push_back(i);
    if (name.find(folded) != std::string::npos && !parse_number(wanted)) matches[2].push_back(i);
  }
  for (const Indices& found : matches) {
    if (found.size() > 1)
      fail("{} is {}, which fits several of the channels {}; give the position of one, from 1", setting,
           quote(wanted), channel_names(raw));
    if (!found.empty()) return raw.channels[found.front()];
  }
  fail("{} is {}, and the channels are {}", setting, quote(wanted), channel_names(raw));
}

}  // namespace kardia
