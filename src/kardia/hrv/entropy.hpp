// Sample entropy, which multiscale entropy shares.
#pragma once

#include "kardia/hrv/settings.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/numeric/template_matches.hpp"

namespace kardia {

enum class EntropyCount { physionet, kubios };

// That of `hrv.entropy`, or the usual one if that is off.
EntropyCount entropy_count(const HrvSettings& settings);
// Empty if the series is too short or flat for templates of this length, with the reason.
std::string entropy_obstacle(NumberSpan lengths, std::size_t dimension);
// NaN if no two of the longer templates match.
double sample_entropy_of(const TemplateMatches& matches, EntropyCount count);

}  // namespace kardia
