// The rows that an epoch's windows give: their own, their summaries and the daily profile.
#pragma once
#include "kardia/analysis/epoch_analysis.hpp"
#include "kardia/analysis/recording_analysis.hpp"

namespace kardia {

// `spans` are the occurrences of the epoch. Adds rows to those of `tables` that exist.
void add_window_rows(const Recording& recording, const Slicer& slicer, const std::vector<TimeSpan>& spans,
                     EpochContext context, const Strings& keys, Tables& tables, Remarks& remarks);

}  // namespace kardia
