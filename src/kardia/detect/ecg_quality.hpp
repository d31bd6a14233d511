// Judges whether a block holds an ECG at all, and where its noise is hopeless.
#pragma once
#include "kardia/detect/ecg_shapes.hpp"

namespace kardia::ecg {

inline constexpr const char* no_heartbeats = "no heartbeats stand out in it";

// Why these are no heartbeats of an ECG; null if they are.
const char* objection_to(const Traces& traces, const Candidates& beats, const Shapes& shapes);
// Where no beat can be trusted, or none was found for longer than a heart pauses.
Runs hopeless_runs(const Traces& traces, const Candidates& beats);
// From 0 to 1.
float beat_quality(const Candidate& beat);

}  // namespace kardia::ecg
