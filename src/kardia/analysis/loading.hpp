// Reads one recording's files, and keeps the list of what was read.
#pragma once
#include "kardia/analysis/recording_analysis.hpp"
#include "kardia/protocol/plan.hpp"

namespace kardia {

struct InputFile {
  std::string file, sha256;  // no hash if it cannot be read
  bool operator==(const InputFile&) const = default;
  // If it stands for one recording's rows of a table, that table's file.
  std::optional<std::string> shared_table() const;
};

// Reads the files and judges the beats, with the overrides and edits of `plan`.
// Notes the files' hashes in `inputs`, if given.
LoadedRecording load_recording(const std::string& id, const RecordingPlan& plan, const Protocol& study,
                               std::vector<InputFile>* inputs = nullptr);

// The files as they are now.
std::vector<InputFile> hash_inputs(const SubjectPlan& subject, const Path& folder);
std::string hash_if_readable(const Path& file);

}  // namespace kardia
