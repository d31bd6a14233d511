// A recording that the design calls for, and that has no file.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

StudyFindings flag_absences(const StudyEvidence& study) {
  StudyFindings found;
  for (const Absence& absence : study.absences)
    found.emplace_back(absence.identity, Flag{.note = absence.note});
  return found;
}

}  // namespace

FlagKind missing_recording_flag() {
  return {.concern = {.name = "missing_recording",
                      .title = "Missing recordings",
                      .meaning = "The design calls for a recording that has no file. Find the file, or name "
                                 "the subject in subjects.exclude.",
                      .gravity = 80,
                      .has_view = false},
          .of_study = flag_absences};
}

}  // namespace kardia
