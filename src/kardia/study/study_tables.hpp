// From the stored results to everything that describes the whole study: the tail of `run` and `merge`.
#pragma once
#include "kardia/store/result_folder.hpp"

namespace kardia {

// Subjects that are not `current` are left out, and listed as missing. Returns whether all is sound.
bool write_study(ResultFolder& folder, const std::vector<bool>& current);

}  // namespace kardia
