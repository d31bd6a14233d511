// What became of a study's recordings, epochs and trials, for the overview and the methods paragraph.
#pragma once

#include "kardia/analysis/subject.hpp"
#include "kardia/analysis/summary.hpp"
#include "kardia/store/manifest.hpp"

namespace kardia {

// Takes every subject, in bounded memory. Refers to `manifest`.
class StudyOutcome {
 public:
  explicit StudyOutcome(const Manifest& manifest) : manifest_(manifest) {}
  void add(const SubjectResult& result);
  std::string as_json(const StudySummary& summary) const;
  // What was done, for a paper: the text, and then each work that it cites.
  Strings methods(const StudySummary& summary) const;

 private:
  const Manifest& manifest_;
  std::map<std::string, std::size_t> statuses_;
  Strings signals_;
};

// `signals` are the kinds of raw signal in which beats were found.
Strings methods_paragraph(const Manifest& manifest, const Strings& signals);

}  // namespace kardia
