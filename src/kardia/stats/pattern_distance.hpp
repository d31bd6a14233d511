// How far each subject's scaling pattern lies from each group's mean pattern.
#pragma once
#include "kardia/model/table.hpp"
#include "kardia/system/spool.hpp"

namespace kardia {

// A group is one combination of the factors' levels. Patterns are compared within a condition.
class PatternDistances {
 public:
  explicit PatternDistances(Strings factors) : factors_(std::move(factors)) {}
  // One subject's rows of the scaling pattern table.
  void add(const Table& patterns);
  Table table();

 private:
  // All patterns start at the same scale and have the same step, so a position stands for a scale.
  struct Group {
    std::vector<double> sums, counts;
  };

  Strings factors_;
  std::map<std::string, std::map<Strings, Group>> groups_by_condition_;
  Spool patterns_;
};

}  // namespace kardia
