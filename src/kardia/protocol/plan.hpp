// The subjects and recordings that a protocol finds.
#pragma once
#include "kardia/input/split_table.hpp"
#include "kardia/model/covariates.hpp"
#include "kardia/model/edit.hpp"
#include "kardia/protocol/patterns.hpp"
#include "kardia/protocol/protocol.hpp"

namespace kardia {

struct FilePart {
  std::string file;
  std::optional<std::string> start;  // as its name gives it
  std::string part;
  std::shared_ptr<const TablePart> rows;  // if it shares its table with other recordings
};

// Files are relative to the protocol's folder.
struct RecordingPlan {
  Strings levels;  // one for each factor
  std::string beats;
  std::optional<std::string> events;
  bool takes_own_events = false;  // its markers, in place of a file of events
  std::string problem;            // that fails it before anything is read
  std::vector<Edit> edits;
  Strings overrides;                         // those that apply, in words
  std::shared_ptr<const Protocol> settings;  // if any do
  std::vector<FilePart> parts;  // in order, of which the first is `beats`; or none for that file alone
  std::shared_ptr<const TablePart> event_rows;
  std::size_t pattern = 0;   // its position in subjects.beats
  Named<double> covariates;  // those that its numbers depend on

  std::vector<FilePart> files() const {
    return parts.empty() ? std::vector<FilePart>{{.file = beats}} : parts;
  }

  const Edit* exclusion() const;
  const Protocol& settings_or(const Protocol& study) const { return settings ? *settings : study; }
};

struct SubjectPlan {
  std::string id;
  std::vector<RecordingPlan> recordings;
};

// A recording that the study calls for and does not have.
struct Absence {
  Strings identity;  // the subject and its levels, empty where unknown
  std::string note;
};

struct StudyPlan {
  Strings factors;
  std::map<std::string, Strings> level_order;  // of the subject table's factors, as it first names them
  std::vector<SubjectPlan> subjects;
  std::vector<Absence> absences;
  Covariates covariates;
  Strings edit_files;
  Strings split_files;
  Strings warnings;
};

// In natural order, whatever the order of the patterns and the files. Throws a UsageError with every problem.
StudyPlan plan_study(const Protocol& protocol);

// Whether the file is a raw recording, or anything else with markers.
bool may_have_own_events(const Protocol& protocol, const Path& file);
void find_events(const Protocol& protocol, const Bindings& values, RecordingPlan& recording);

// Adds those that the design or an event file calls for.
void find_absences(const Protocol& protocol, StudyPlan& plan);
bool varies_within_subjects(const StudyPlan& plan, std::size_t factor);

// What can be known to be wrong once the factors are: clashing names, and tests of what will not exist.
void check_study(const Protocol& protocol, const StudyPlan& plan, Problems& problems);
void check_measure_names(const Protocol& protocol, Problems& problems);

}  // namespace kardia
