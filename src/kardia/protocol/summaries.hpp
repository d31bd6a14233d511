// The names that scores, the table of trials and the summaries of windows add.
#pragma once
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// Of all analyses, each once.
Strings all_score_names(const Protocol& protocol);
// As it is stored. The covariates come before the note when it is written.
Strings trial_columns(const Protocol& protocol, const Strings& factors);

inline constexpr std::array window_summary_endings{"_windows_mean", "_windows_median", "_windows_sd"};
inline constexpr std::array cosinor_endings{"_mesor", "_amplitude", "_acrophase"};
// What the windows add to these measures of an epoch.
Strings window_summary_names(const Protocol& protocol, const Strings& measures);

void check_summaries(const Protocol& protocol, const Strings& factors, Problems& problems);

}  // namespace kardia
