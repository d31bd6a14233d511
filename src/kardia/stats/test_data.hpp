// One test's rows, and the further variables that go with them.
#pragma once
#include <map>

#include "kardia/model/covariates.hpp"
#include "kardia/stats/selection.hpp"

namespace kardia {

struct TestData {
  Table rows;
  // Each covariate, and what a correlation is with: a number for each row, NaN if it is missing.
  std::map<std::string, Numbers> variables;
  std::vector<AbsentSubject> absent;
  // For a measure that grows with the length of its epoch: the rows of n_intervals and mean_ibi.
  Table lengths;

  // Throws if the variable has two values for one subject.
  std::map<std::string, double> by_subject(const std::string& variable) const;
  // The rows of each level of `by`, or all of them under an empty name.
  Named<TestData> by_level(const TestSettings& test) const;
};

// Gathers it from a table that may arrive in parts. A variable is one of the subjects' covariates, or else a
// column of the table, or else a measure in it.
class TestDataCollector {
 public:
  TestDataCollector(const TestSettings& test, const Covariates& covariates);
  void add(const Table& part);
  void add_quality(const Table& quality) { selection_.add_quality(quality); }
  const std::vector<AbsentSubject>& absent() const { return selection_.absent(); }
  TestData data(const Covariates& covariates) const;

 private:
  Strings variables_;
  Selection selection_;
  std::map<std::string, Selection> measures_;
  std::optional<Selection> lengths_;
};

}  // namespace kardia
