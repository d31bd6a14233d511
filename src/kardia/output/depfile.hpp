// A dependency file for Make and Ninja.
#pragma once
#include "kardia/system/file.hpp"

namespace kardia {

// Also dates the target: now if it `is_done`, or else long ago, so that Make tries again.
void write_depfile(const Path& file, const Path& target, const std::vector<Path>& inputs, bool is_done);

}  // namespace kardia
