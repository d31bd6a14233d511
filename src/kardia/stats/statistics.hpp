// Runs a list of tests on tidy tables.
#pragma once
#include "kardia/stats/left_out.hpp"
#include "kardia/stats/tested_values.hpp"

namespace kardia {

// Of one measure.
struct TestOutcome {
  TestSettings test;
  Terms terms;
  TestedValues tested;  // for its figure
  Strings within;       // those of its factors that vary within subjects
  Strings cautions;
  std::vector<LeftOut> left_out;  // one for each term
  bool is_circular = false;

  // Why the term has no result; empty if it has one.
  std::string failure(const Statistics& term) const;
  bool has_result() const;
};

struct StatisticsResult {
  Table table{{"name", "test", "term", "statistic", "value", "note"}};
  std::vector<TestOutcome> outcomes;
  // Tests that could not run. Each has a row that says so, too.
  Strings errors;
  Strings warnings;
};

class StatisticsRun {
 public:
  explicit StatisticsRun(const std::vector<TestSettings>& tests, Covariates covariates = {},
                         std::size_t seed = 0);
  // Without a name, the rows go to every test, whichever table it names.
  void add(const Table& part, std::optional<std::string_view> table_name);
  StatisticsResult finish() const;

 private:
  std::vector<TestSettings> tests_;
  Covariates covariates_;
  std::size_t seed_;
  std::vector<TestDataCollector> collectors_;
};

}  // namespace kardia
