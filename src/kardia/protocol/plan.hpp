// The subjects and recordings that a protocol finds.
#pragma once
#include "kardia/protocol/patterns.hpp"
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// Files are relative to the protocol's folder.
struct RecordingPlan {
  Strings levels;  // one for each factor
  std::string beats;
  std::optional<std::string> events;
  std::string problem;  // that fails it before anything is read
};

struct SubjectPlan {
  std::string id;
  std::vector<RecordingPlan> recordings;
};

struct StudyPlan {
  Strings factors;
  std::vector<SubjectPlan> subjects;
  Strings warnings;
};

// In natural order, whatever the order of the patterns and the files. Throws a UsageError with every problem.
StudyPlan plan_study(const Protocol& protocol);

void find_events(const Protocol& protocol, const Bindings& values, RecordingPlan& recording);

// What can be known to be wrong once the factors are: clashing names, and tests of what will not exist.
void check_study(const Protocol& protocol, const StudyPlan& plan, Problems& problems);
void check_measure_names(const Protocol& protocol, Problems& problems);

}  // namespace kardia
