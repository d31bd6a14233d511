// What the methods paragraph says of the statistical tests.
#include "kardia/report/test_sentences.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

// What was done to a test's values, if anything.
void describe_test_values(const TestSettings& test, MethodsText& text) {
  Strings steps;
  if (test.transform != Transform::none) {
    steps.emplace_back(
        phrase_for(test.transform, {"", "transformed to natural logarithms",
                                    "transformed to common logarithms", "transformed to square roots"}));
  }
  if (test.difference && test.difference->as == ChangeUnit::percent)
    steps.push_back("expressed as the change in percent from " + test.difference->levels.back());
  if (!test.covariates.empty()) steps.push_back("adjusted for " + listed(test.covariates));
  if (steps.empty()) return;
  const Strings measures = test.measure ? Strings{*test.measure} : test.measure_list;
  text.say("In the test “{}”, the values{} were {}.", test.name,
           measures.empty() ? "" : " of " + listed(measures), listed(steps));
}

// A list of measures keeps those that gave a result.
std::vector<TestSettings> tests_among(const Strings& names, const std::vector<TestSettings>& planned) {
  std::vector<TestSettings> found;
  for (TestSettings test : planned) {
    if (test.measure_list.empty() && !contains(names, test.name)) continue;
    const std::size_t lost = std::erase_if(test.measure_list, [&](const std::string& measure) {
      return !contains(names, test.name + "." + measure);
    });
    if (lost == 0 || !test.measure_list.empty()) found.push_back(std::move(test));
  }
  return found;
}

}  // namespace

void describe_statistics(const std::vector<TestSettings>& planned, const StatisticsResult& statistics,
                         MethodsText& text) {
  Strings with_results;
  Strings incomplete;
  bool has_family = false;
  for (const TestOutcome& outcome : statistics.outcomes) {
    if (!outcome.has_result()) continue;
    with_results.push_back(outcome.test.name);
    for (const auto& [name, term] : outcome.terms) {
      has_family = has_family || statistic(term, "p_holm").known();
      if (!dropped_from(term).empty()) add_unique(incomplete, "“" + outcome.test.name + "”");
    }
  }
  const std::vector<TestSettings> tests = tests_among(with_results, planned);
  if (tests.empty()) return;
  Strings kinds;
  for (const TestSettings& test : tests)
    add_unique(kinds, (test.tail == Tail::two ? "" : "one-tailed ") + test.kind().method(test, text));
  text.say("Statistics comprised {}{}.", listed(kinds),
           has_family ? ", with Holm's adjustment within families of tests" : "");
  for (const TestSettings& test : tests) describe_test_values(test, text);
  if (!incomplete.empty())
    text.say("Cases that lacked a value were left out of the test{} {}.", incomplete.size() > 1 ? "s" : "",
             listed(incomplete));
}

}  // namespace kardia
