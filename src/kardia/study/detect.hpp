// The beats or the breaths of one raw recording, as a table.
#pragma once
#include "kardia/protocol/protocol.hpp"

namespace kardia {

enum class Detected { beats, breaths };

void print_detected(const Path& file, const Protocol& protocol, Detected what);

}  // namespace kardia
