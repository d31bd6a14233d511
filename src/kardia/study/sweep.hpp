// A study under every combination of the settings in its protocol's "sweep".
#pragma once
#include "kardia/study/study.hpp"

namespace kardia {

// These two return whether every input could be used. `assignments` are those of --set.
bool run_sweep(const RunOptions& options, const Strings& assignments);
// Merges the sweep in a folder, or the study, or both.
bool merge_folder(const Path& path);

}  // namespace kardia
