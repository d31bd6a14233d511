// Single numbers that sum up a response.
#pragma once
#include "kardia/pcr/pcr.hpp"

namespace kardia {

// Each score, and after a minimum or a maximum its latency.
Strings score_names(const PcrSettings& settings);
// One for each name.
std::vector<bool> latencies_among_scores(const PcrSettings& settings);
// One for each name. All are NaN if the response has no values.
Numbers score_response(const Trial& response, NumberSpan times_s, const PcrSettings& settings);

// The positions of the times from `from_s` to `to_s`, both included.
Indices times_in_score(NumberSpan times_s, const ScoreSettings& score, const PcrSettings& settings);
// The seconds that go into it, which may begin a step before its first time.
Stretch span_of_score(const ScoreSettings& score, const PcrSettings& settings);

}  // namespace kardia
