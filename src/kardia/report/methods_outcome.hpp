// The sentences of the methods paragraph that say what happened, beside what was asked for.
#pragma once

#include "kardia/report/study_tally.hpp"
#include "kardia/store/manifest.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {

// "1 trial", "1,200 trials"
std::string counted_noun(double count, std::string_view noun);

void describe_sample(const Manifest& manifest, const StudyTally& tally, MethodsText& text);
void describe_rejections(const Protocol& protocol, const StudyTally& tally, MethodsText& text);
void describe_dropped_trials(const PcrSettings& pcr, const StudyTally& tally, MethodsText& text);
void describe_epoch_hours(const EpochSettings& epoch, const StudyTally& tally, MethodsText& text);

}  // namespace kardia
