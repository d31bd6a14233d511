// A statistical test, as a protocol asks for it.
#pragma once
#include "kardia/text/text.hpp"

namespace kardia {

struct TestKind;

enum class Transform { none, ln, log10, sqrt, count };
enum class Tail { two, greater, less };
enum class CorrelationMethod { pearson, spearman, within, count };
enum class ChangeUnit { absolute, percent };

// Replaces each value by its first level minus its second, before the test.
struct DifferenceSettings {
  std::string by;
  Strings levels;
  ChangeUnit as = ChangeUnit::absolute;
};

struct TestSettings {
  std::string name;
  std::string test = "describe";
  std::string table = "measures";
  std::optional<std::string> measure;
  Strings measure_list;  // in place of `measure`
  Strings by, levels;
  std::vector<std::pair<std::string, Strings>> where;
  std::optional<DifferenceSettings> difference;
  std::optional<std::string> family;
  Transform transform = Transform::none;
  Tail tail = Tail::two;
  double mu = 0;
  Strings covariates;
  std::optional<std::string> with;
  CorrelationMethod method = CorrelationMethod::pearson;
  std::size_t permutations = 5000;

  const TestKind& kind() const;
};

const Strings& transform_names();

// A test with a list of measures becomes one for each, named NAME.MEASURE.
std::vector<TestSettings> one_for_each_measure(const std::vector<TestSettings>& tests);
// The covariates, and what a correlation is with.
Strings further_variables(const TestSettings& test);

}  // namespace kardia
