// What a channel's name and type say that it is.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// `cardiac` is BIDS's word for an ECG, a pulse wave, or marks of the beats.
enum class ChannelRole { unknown, ecg, pulse, cardiac, breathing, trigger, other };

ChannelRole role_of_channel(const Channel& channel);
std::vector<const Channel*> channels_with(const RawRecording& raw, ChannelRole role);

// By name, in any letter case, by position from 1, or by a part that only one name has.
const Channel& find_channel(const RawRecording& raw, const std::string& wanted, std::string_view setting);
std::string channel_names(const RawRecording& raw);

}  // namespace kardia
