// The breathing rate of an epoch: given in the protocol, or estimated.
#pragma once
#include "kardia/dfa/families.hpp"

namespace kardia {

// With neither a rate nor rates by condition, it is estimated.
struct BreathingRate {
  std::optional<double> hz;
  Named<double> hz_by_condition;
};

codec::Codec<BreathingRate> declare_breathing_rate();
// `place` is the setting's key in the protocol.
void check_breathing_rate(std::string_view place, const BreathingRate& rate, const SettingsCheck& context);
Value breathing_rate(std::string_view place, const BreathingRate& given, const DfaInput& input);

// For the methods paragraph.
std::string breathing_rate_phrase(const BreathingRate& given, const MethodsText& text);
// Among an epoch's methods: whether its breathing rate was measured.
inline constexpr std::string_view with_breaths = "with_breaths", without_breaths = "without_breaths";

}  // namespace kardia
