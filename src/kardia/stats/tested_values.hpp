// What a test's figure shows: the values that went into the test, at a bounded size.
#pragma once
#include "kardia/stats/test_data.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {

// A cell is a level of each factor in `by`, and for a test over time also a time.
using ValuesByCell = std::map<Strings, Numbers>;

// A curve between two shares, over the dashed diagonal.
struct SquarePlot {
  std::string x_title, y_title;
  Curve curve;
  std::array<double, 2> dot{no_value, no_value};
  std::string label, caption;
};

struct TestFigure {
  std::string_view plot = "cells";  // its name in the report's test_figures.js
  bool shows_medians = false, joins_subjects = false;
  Value reference;                   // a dashed line among the cells, which its note names
  std::optional<SquarePlot> square;  // drawn before the plot
};

// In `points` and `cells`, a cell's levels are the columns level_0, level_1 and so on.
struct TestedValues {
  std::string unit;
  std::size_t count = 0;  // of all values, of which `points` may be a sample
  Table points;           // the levels, subject, value, and what a correlation is `with`
  Table cells;            // the levels, and a summary of all their values
  TestFigure figure;
};

Indices rows_taking_part(const TestSettings& test, const TestData& data);

// For a test that has run. Subjects whom it dropped are left out.
TestedValues tested_values(const TestSettings& test, const TestData& data, const Terms& terms,
                           std::size_t most_points);

}  // namespace kardia
