// The names that scores, the table of trials and the summaries of windows add.
#pragma once
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// Of all analyses, each once.
Strings all_score_names(const Protocol& protocol);
// As it is stored. The covariates come before the note when it is written.
Strings trial_columns(const Protocol& protocol, const Strings& factors);

// What a summary adds to the name and to the label of a measure.
struct Ending {
  Phrase name, label;
};
inline constexpr std::array<Ending, 3> window_summary_endings{{{"_windows_mean", ", mean of windows"},
                                                               {"_windows_median", ", median of windows"},
                                                               {"_windows_sd", ", SD of windows"}}};
inline constexpr std::array<Ending, 3> cosinor_endings{
    {{"_mesor", ", MESOR"}, {"_amplitude", ", 24-hour amplitude"}, {"_acrophase", ", acrophase"}}};
// What the windows add to these measures of an epoch.
Strings window_summary_names(const Protocol& protocol, const Strings& measures);

void check_summaries(const Protocol& protocol, const Strings& factors, Problems& problems);

}  // namespace kardia
