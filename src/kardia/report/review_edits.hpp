// The edits files that a review page starts from, and saves.
#pragma once
#include "kardia/protocol/edits_file.hpp"
#include "kardia/protocol/plan.hpp"

namespace kardia {

class ReviewEdits {
 public:
  // Reads every file of subjects.edits.
  ReviewEdits(const Protocol& protocol, Strings factors);

  // The files that bear on this subject, with all their rows, and the one that takes each recording's new
  // edits.
  std::string as_json(const SubjectPlan& subject) const;

 private:
  struct File {
    std::string name;
    Bindings given;  // by its name
    std::vector<EditRow> rows;
  };

  Bindings identity_of(const SubjectPlan& subject, const RecordingPlan& recording) const;
  std::string file_as_json(const File& file, const SubjectPlan& subject) const;

  bool is_set_;
  std::string pattern_;
  Strings factors_;
  std::vector<File> files_;
};

}  // namespace kardia
