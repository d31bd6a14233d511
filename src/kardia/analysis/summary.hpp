// What is computed across subjects: grand averages, pattern distances and statistics.
#pragma once
#include "kardia/analysis/study_flags.hpp"
#include "kardia/protocol/protocol.hpp"
#include "kardia/stats/grand_average.hpp"
#include "kardia/stats/pattern_distance.hpp"
#include "kardia/stats/statistics.hpp"

namespace kardia {

struct StudySummary {
  Tables averages;
  StatisticsResult statistics;
  Table flags;  // those that compare recordings
  Strings flag_lines;
};

// Takes one subject's tables at a time. Refers to `protocol`.
class Summariser {
 public:
  Summariser(const Protocol& protocol, const Strings& factors, const std::vector<Absence>& absences,
             const Covariates& covariates);
  void add(const Tables& tables);
  StudySummary finish();

 private:
  std::size_t factors_;
  std::map<std::string, GrandAverage> averages_;
  std::optional<PatternDistances> distances_;
  StatisticsRun statistics_;
  StudyFlags flags_;
};

}  // namespace kardia
