// What init makes of a BIDS data set.
#pragma once
#include "kardia/text/text.hpp"

namespace kardia {

// Among the files of a folder: one physio file for each run, and participants.tsv. Empty if it is no such
// data set.
Strings bids_study_files(const Strings& files);
// Sessions, tasks and runs that vary become factors. Empty unless all of these are physio files.
Strings bids_patterns(const Strings& files);

}  // namespace kardia
