// A study's settings.
#pragma once
#include "kardia/dfa/settings.hpp"
#include "kardia/epochs/slices.hpp"
#include "kardia/hrv/settings.hpp"
#include "kardia/input/settings.hpp"
#include "kardia/numeric/formula.hpp"
#include "kardia/pcr/pcr.hpp"
#include "kardia/protocol/json.hpp"
#include "kardia/protocol/physiology.hpp"
#include "kardia/stats/settings.hpp"
#include "kardia/system/file.hpp"

namespace kardia {

class Problems;

// What an item of subjects.beats says beside its pattern.
struct PatternDetails {
  Named<std::string> levels;  // of the factors that the names do not give
  Named<std::string> set;     // dotted keys, with their values as JSON
};

struct SubjectSettings {
  Strings beats;
  std::optional<std::string> events, table, edits;
  Strings factors, exclude, covariates;
  std::vector<PatternDetails> details;  // one for each of `beats`, or none
  Strings ignore;
  std::optional<std::string> id, id_column;
  Named<std::string> columns;  // a factor, with its heading in the table

  PatternDetails details_of(std::size_t pattern) const {
    return pattern < details.size() ? details[pattern] : PatternDetails{};
  }
};

// Settings for some recordings alone.
struct Override {
  Named<Strings> where;    // a subject or a factor, with the levels that it may have
  Named<std::string> set;  // dotted keys, with their values as JSON
  std::optional<std::string> note;
  std::string place;  // for messages
};

struct OutputSettings {
  Strings per_subject{"csv", "json"};
  bool report = true;
  bool workbook = false;
  std::optional<Strings> tables;
};

struct Protocol {
  std::size_t version = 1;
  std::optional<std::string> time_zone;
  AgeGroup age_group = AgeGroup::adult;
  SubjectSettings subjects;
  BeatSettings beats;
  SignalSettings signal;
  EventSettings events;
  std::optional<ArtifactSettings> artifacts = ArtifactSettings{};
  std::vector<EpochSettings> epochs{{.name = "all"}};
  std::optional<WindowSettings> windows;
  std::vector<PcrSettings> pcr;
  std::optional<HrvSettings> hrv = HrvSettings{};
  std::optional<DfaSettings> dfa = DfaSettings{};
  std::optional<std::size_t> block_beats;
  Named<Formula> derived;
  std::vector<Override> overrides;
  std::vector<TestSettings> statistics;
  Named<Strings> sweep;  // dotted keys, with their values as JSON
  OutputSettings output;
  std::size_t seed = 0;

  Path folder;  // that paths are relative to
};

// Without a file, the defaults. `assignments` are those of --set. Throws a UsageError with every problem.
Protocol load_protocol(const std::optional<Path>& file, const Strings& assignments = {});
Protocol parse_protocol(std::string bytes, const Strings& assignments = {});
Protocol protocol_from_json(const Json& json);
// With every default filled in.
Json protocol_to_json(const Protocol& protocol);
// What --set starts from, where it has to make an object.
Json defaults_for_assignments();
std::string protocol_schema();

// Every code or pattern that an epoch or a phasic response names.
Strings wanted_codes(const Protocol& protocol);

// The rules that span several settings.
void check_combinations(const Protocol& protocol, Problems& problems);

}  // namespace kardia
