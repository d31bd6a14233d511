// What a test's figure shows: the values that went into the test, at a bounded size.
#pragma once
#include "kardia/stats/test_data.hpp"

namespace kardia {

// A cell is a level of each factor in `by`, and for a cluster test also a time. In `points` and `cells` these
// are the columns level_0, level_1 and so on.
struct TestedValues {
  std::string name, unit;
  std::size_t count = 0;  // of all values, of which `points` may be a sample
  Table points;           // the levels, subject, value, and what a correlation is `with`
  Table cells;            // the levels, and a summary of all their values
  Table roc;              // false_positive, sensitivity
};

// For a test that has run. Subjects whom it dropped are left out.
TestedValues tested_values(const TestSettings& test, const TestData& data, std::size_t most_points);

}  // namespace kardia
