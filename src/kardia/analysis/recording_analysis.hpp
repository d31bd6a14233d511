// One loaded recording through artifacts, epochs, windows and phasic responses, into rows of tables.
#pragma once
#include "kardia/core/measure.hpp"
#include "kardia/core/table.hpp"
#include "kardia/protocol/protocol.hpp"

namespace kardia {

struct LoadedRecording {
  Strings identity;  // the subject and its factors' levels
  Recording recording;
  std::vector<Event> events;
};

// Adds rows to those of `tables` that exist, and leaves out the work for the others. The statuses of the
// beats are final. Returns what a user should hear of: epochs and conditions that were not found.
Strings analyse_recording(const LoadedRecording& loaded, const Protocol& protocol, Tables& tables);

void add_phasic_rows(const LoadedRecording& loaded, const PcrSettings& settings, Tables& tables,
                     Strings& warnings);

inline Table* table_if_wanted(Tables& tables, std::string_view name) {
  const auto found = tables.find(name);
  return found == tables.end() ? nullptr : &found->second;
}

inline ArtifactAction artifact_action(const Protocol& protocol) {
  return protocol.artifacts ? protocol.artifacts->action : ArtifactAction::remove;
}

}  // namespace kardia
