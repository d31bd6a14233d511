// What a file of unknown purpose holds.
#pragma once
#include "kardia/input/formats.hpp"
#include "kardia/output/format.hpp"
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// WFDB annotations may hold both.
struct Survey {
  std::optional<Recording> recording;
  std::optional<EventFile> events;
  std::string problem;  // why it has no beats
};

Survey survey_file(const Path& file, const Protocol& protocol);

// For `inspect`. Throws if the file holds neither beats nor events.
std::string describe_file(const Path& file, const Protocol& protocol, OutputFormat format);

}  // namespace kardia
