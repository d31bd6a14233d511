// run.json: what a result folder holds, and which of its files are ours.
#pragma once
#include "kardia/analysis/subject.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {

struct SubjectEntry {
  std::string id, folder, recipe;
  bool operator==(const SubjectEntry&) const = default;
};

// Stored from the start of a run until its tables are written.
struct PendingWork {
  std::size_t shards = 1;
  Path source;      // the protocol's folder, where `merge` checks that the inputs are still the same
  Strings retired;  // folders of subjects that have left the study
};

// What was applied to one recording.
struct CorrectedRecording {
  std::string subject, file;
  Strings overrides;
  std::vector<Edit> edits;
};

struct Manifest {
  Protocol protocol;
  Strings factors;
  Strings within_factors;                      // those that vary within some subject
  std::map<std::string, Strings> level_order;  // of the subject table's factors; version 1.0.0 stored none
  std::vector<SubjectEntry> subjects;
  std::vector<Absence> absences;
  std::vector<CorrectedRecording> corrected;
  Strings edit_files;
  Covariates covariates;
  bool has_flags = true;  // version 1.0.0 stored none, and no table of trials
  Strings files, subject_files;
  std::vector<InputFile> inputs;
  Strings failed, missing;
  std::optional<PendingWork> pending;

  bool has_trials() const { return has_flags && calls_for_wide_trials(protocol); }
};

Manifest describe_study(const Protocol& protocol, const StudyPlan& plan);
bool same_protocol(const Manifest& a, const Manifest& b);
// The positions of the named subjects. Throws for an unknown one.
std::vector<std::size_t> find_subjects(const Manifest& manifest, const Strings& ids);

std::string manifest_as_json(const Manifest& manifest);
// Throws if it is not ours.
Manifest parse_manifest(std::string_view json, const Path& file);

// The files that a protocol calls for: of the study, and in each subject's folder.
Strings study_files(const Manifest& manifest);
Strings subject_files(const Manifest& manifest);
inline constexpr const char* result_file = "result.json";
inline constexpr const char* hidden_result_file = ".result.json";

// Safe on any file system: none leaves its parent, and no two differ in letter case alone.
Strings folder_names(const Strings& ids);

}  // namespace kardia
