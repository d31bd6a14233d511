// Writes the pages on which a study's beats are checked and corrected.
#pragma once
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// For all subjects, if none is named. Returns whether every recording could be read.
bool review_study(const Protocol& protocol, const Path& output, const Strings& subjects);

}  // namespace kardia
