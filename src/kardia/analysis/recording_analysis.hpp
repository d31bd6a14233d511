// One loaded recording through artifacts, epochs, windows and phasic responses, into rows of tables.
#pragma once
#include <memory>

#include "kardia/epochs/bouts.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/model/table.hpp"
#include "kardia/protocol/protocol.hpp"

namespace kardia {

struct Channel;

struct LoadedRecording {
  Strings identity;  // the subject and its factors' levels
  Recording recording;
  std::vector<Event> events;
  std::string placement;                   // how they were laid on its seconds
  std::optional<std::string> misfit;       // of the span of a file of events
  std::shared_ptr<const Channel> channel;  // in which the beats of a raw recording were found
  Named<double> covariates;                // those that its epochs and formulas use

  Occurrences locate(const EpochSettings& epoch, const Protocol& protocol) const {
    return locate_bouts(epoch, {recording, events, protocol.epochs, covariates});
  }
};

struct Flag {
  std::string condition;  // empty for a whole recording
  std::string name;
  double value = no_value;
  std::string note;
  std::optional<Stretch> place;  // where its cause is plainest
};

// What a user should hear of.
struct Remarks {
  Strings warnings;
  std::vector<Flag> flags;
  std::map<std::string, std::size_t> methods;  // how often each was used, where the data choose
  Named<double> epoch_lengths_s;               // of those that gave values; the mean over their occurrences
};

// Adds rows to those of `tables` that exist, and leaves out the work for the others. The statuses of the
// beats are final.
Remarks analyse_recording(const LoadedRecording& loaded, const Protocol& protocol, Tables& tables);

// With an `exclusion`, every trial is dropped for that reason.
void add_phasic_rows(const LoadedRecording& loaded, const Protocol& protocol, const PcrSettings& settings,
                     const std::string& exclusion, Tables& tables, Remarks& remarks);

template <class... Keys>
void add_measure_rows(Table& table, const EpochResult& result, const Keys&... keys) {
  for (const Measure& measure : result.measures)
    table.add_row(keys..., measure.name, measure.value.number, measure.info->unit, measure.value.note);
}

inline Table* table_if_wanted(Tables& tables, std::string_view name) {
  const auto found = tables.find(name);
  return found == tables.end() ? nullptr : &found->second;
}

inline ArtifactAction artifact_action(const Protocol& protocol) {
  return protocol.artifacts ? protocol.artifacts->action : ArtifactAction::remove;
}

}  // namespace kardia
