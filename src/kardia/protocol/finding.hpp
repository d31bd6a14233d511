// The recordings that the patterns of subjects.beats find, before anything else is known of them.
#pragma once
#include "kardia/protocol/plan.hpp"

namespace kardia {

struct FoundRecording {
  Bindings values;  // of the subject, as its file has it, and of each factor
  RecordingPlan plan;
};

struct FoundRecordings {
  Strings factors;  // of the names, the fixed levels and beats.split_by
  std::map<std::string, std::vector<FoundRecording>> by_id;
};

// Of the first pattern. Reports a pattern that has others.
Strings factors_of_patterns(const Protocol& protocol, Problems& problems);
FoundRecordings find_recordings(const Protocol& protocol, const Strings& factors, StudyPlan& plan,
                                Problems& problems);

// Under events.split_by, each file is read once.
class EventTables {
 public:
  explicit EventTables(const Protocol& protocol) : protocol_(protocol) {}
  // The recording's file of events has been found. If it has no rows there, it gets a problem.
  void find_rows(const Bindings& values, RecordingPlan& recording, Problems& problems);
  // Reports a file in which no recording has rows.
  void finish(StudyPlan& plan, Problems& problems) const;

 private:
  struct File {
    std::map<Strings, std::shared_ptr<const TablePart>> parts;
    bool is_used = false;
  };
  const Protocol& protocol_;
  std::map<std::string, File> files_;
};

}  // namespace kardia
