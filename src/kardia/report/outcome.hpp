// What became of a study's recordings, epochs and trials, for the overview and the methods paragraph.
#pragma once

#include "kardia/analysis/subject.hpp"
#include "kardia/analysis/summary.hpp"
#include "kardia/report/study_tally.hpp"
#include "kardia/store/manifest.hpp"

namespace kardia {

// Takes every subject, in bounded memory. Refers to `manifest`.
class StudyOutcome {
 public:
  explicit StudyOutcome(const Manifest& manifest) : manifest_(manifest), tally_(manifest.factors) {}
  void add(const SubjectResult& result) { tally_.add(result); }
  std::string as_json(const StudySummary& summary) const;
  // What was done, for a paper: the text, and then each work that it cites.
  Strings methods(const StudySummary& summary) const;

 private:
  const Manifest& manifest_;
  StudyTally tally_;
};

Strings methods_paragraph(const Manifest& manifest, const StudyTally& tally,
                          const StatisticsResult& statistics);

}  // namespace kardia
