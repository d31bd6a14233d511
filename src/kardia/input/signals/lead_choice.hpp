// Which channel of a raw recording the beats are taken from.
#pragma once
#include "kardia/input/signals/detector_feed.hpp"

namespace kardia {

struct Lead {
  const Channel* channel;
  SignalKind kind;
};

DetectedBeats detect_in(DetectorFeed& feed, const Lead& lead, Species species);

// Each list is tried only if those before it give nothing: an ECG times the beats better than a pulse.
std::vector<std::vector<Lead>> candidate_leads(const RawRecording& raw, const SignalSettings& settings);

// Also says how many leads had beats. Refuses leads that show different hearts.
std::pair<Lead, std::size_t> cleanest_lead(const std::vector<Lead>& leads, Species species);

}  // namespace kardia
