// report.html: one page that holds its data, its script and Vega.
#pragma once
#include "kardia/analysis/summary.hpp"
#include "kardia/report/outcome.hpp"
#include "kardia/store/manifest.hpp"

namespace kardia {

// Takes one subject at a time, and keeps a bounded part of them. Refers to `manifest`.
class Report {
 public:
  // `wanted` subjects get their view, however large the study.
  Report(const Manifest& manifest, Strings wanted);
  void add(const SubjectResult& result);
  void write(const Path& file, const StudySummary& summary) const;

 private:
  const Manifest& manifest_;
  StudyOutcome outcome_;
  Strings wanted_;
  std::size_t added_ = 0, flagged_ = 0, view_bytes_ = 0;

  Tables listed_tables_;
  Strings sampled_ids_, views_;
};

}  // namespace kardia
