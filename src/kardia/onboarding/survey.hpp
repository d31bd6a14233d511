// What a file of unknown purpose holds.
#pragma once
#include "kardia/input/input_file.hpp"
#include "kardia/output/format.hpp"
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// Annotations and raw recordings may hold both beats and events.
struct Survey {
  std::optional<Recording> recording;
  std::optional<EventFile> events;
  std::optional<RawRecording> raw;
  std::string problem;  // why it has no beats
};

Survey survey_file(const Path& file, const Protocol& protocol);

// For `inspect`. Throws if the file holds neither beats nor events.
std::string describe_file(const Path& file, const std::optional<Path>& events, const Protocol& protocol,
                          OutputFormat format);

}  // namespace kardia
