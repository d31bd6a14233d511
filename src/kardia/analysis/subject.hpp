// One subject's files through the stages.
#pragma once
#include "kardia/analysis/loading.hpp"
#include "kardia/analysis/recording_analysis.hpp"
#include "kardia/protocol/plan.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {

// What is stored of a subject.
struct SubjectResult {
  std::string id;
  std::string recipe;  // a hash of all that decides the result, but for the files' content
  std::vector<InputFile> inputs;
  Strings errors, warnings;
  Tables tables;
  std::string views;  // for the report: a JSON list with an item a recording
};

struct SubjectJob {
  const Protocol& protocol;
  const Strings& factors;
  Strings tables;         // the ones to fill
  bool is_stored = true;  // otherwise it needs no hashes
  bool has_views = false;
};

// A recording that fails gets its error and its row in the quality table, and the others go on.
SubjectResult analyse_subject(const SubjectPlan& subject, const SubjectJob& job);

// What the report shows of a recording, beside the tables, as JSON.
std::string describe_views(const LoadedRecording& loaded, const std::vector<Flag>& flags,
                           const Protocol& protocol);

}  // namespace kardia
