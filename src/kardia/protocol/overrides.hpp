// The protocol as it stands for one recording.
#pragma once
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// With these of its overrides applied, in order. Throws a UsageError that names a faulty one.
Protocol overridden(const Protocol& protocol, const Indices& overrides);
// As in "events.offset_s = -40 (clock)".
std::string describe_override(const Override& changes);

}  // namespace kardia
