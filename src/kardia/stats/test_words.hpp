// What the sentences on a test's results are made of. A direction is stated only where the test is
// significant.
#pragma once
#include <functional>

#include "kardia/stats/tests.hpp"
#include "kardia/text/apa.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {

// One term of a result, and the first of its test.
struct Term {
  const std::string& name;
  const Statistics& statistics;
  const Statistics& first;

  double operator[](std::string_view wanted) const { return statistic(statistics, wanted).number; }
  std::string note(std::string_view wanted) const { return statistic(statistics, wanted).note; }
  std::string n() const { return apa::stated("n", apa::exact((*this)["n"])); }
  // At 5%, by its most corrected p.
  bool is_significant() const;
};

// The phrases that all of a test's sentences share.
struct TestWords {
  const TestSettings& test;
  std::string what;           // the measure, with its transform and its difference
  std::string unit;           // as it follows a number
  std::string first, second;  // the levels
  std::string adjusted;       // "adjusted for age", or empty
  std::function<std::string(const std::string& factor, const std::string& level)> level;
  std::function<std::string(const std::string& name)> variable;
  // Of a response: +1 if a higher value means a faster heart, -1 if a slower one, and else 0.
  int speeds_heart = 0;

  // "higher" or "lower", and what that means for the heart where it is easily misread.
  std::string direction(double sign) const;
  std::string amount(double value) const { return apa::number(value) + unit; }
  std::string mean(double mean, double sd, double n = no_value) const;
  std::string p(const Term& term) const;
  // "was significantly higher THAN" or "differed significantly BETWEEN". `sign` is 0 if the direction is
  // unknown.
  std::string verdict(const Term& term, double sign, const std::string& between,
                      const std::string& than) const;
  // A clause on the two levels, each with its mean if the term has that.
  std::string levels_compared(const Term& term, double sign) const;
};

inline const char* higher_or_lower(double sign) { return sign > 0 ? "higher" : "lower"; }

}  // namespace kardia
