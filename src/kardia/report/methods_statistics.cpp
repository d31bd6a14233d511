// What the methods paragraph says of the statistical tests.
#include "kardia/report/test_sentences.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

constexpr Work holm{"Holm, 1979",
                    "Holm S (1979). A simple sequentially rejective multiple test procedure. Scandinavian "
                    "Journal of Statistics 6:65–70."};

Strings labels_of(Strings names, const MethodsText& text) {
  for (std::string& name : names) name = text.label(name);
  return names;
}

// Without the measure that a list of measures adds to it.
std::string planned_name(const TestSettings& test, const std::vector<TestSettings>& planned) {
  for (const TestSettings& one : planned)
    if (!one.measure_list.empty() && test.name == one.name + "." + test.measure.value_or("")) return one.name;
  return test.name;
}

void describe_design(const TestOutcome& outcome, const std::string& test_name, MethodsText& text) {
  const TestSettings& test = outcome.test;
  if (outcome.is_circular && test.test == "describe")
    text.say("In “{}”, the mean and the SD were circular.", test_name);
  if (outcome.is_circular && test.test != "describe")
    text.say("In the test “{}”, the circular values were first centred on their circular mean.", test_name);
  if (test.kind().compares != Compares::design && !test.kind().is_over_time) return;
  std::array<Strings, 2> factors;
  for (const std::string& name : test.by)
    factors.at(contains(outcome.within, name) ? 0 : 1).push_back(name == "time_s" ? "time" : name);
  Strings clauses;
  if (!factors[0].empty()) clauses.push_back(listed(factors[0]) + " varied within subjects");
  if (!factors[1].empty()) clauses.push_back(listed(factors[1]) + " varied between subjects");
  text.say("In the test “{}”, {}.", test_name, join(clauses, ", and "));
}

void describe_losses(const TestOutcome& outcome, const std::string& test_name, MethodsText& text) {
  const std::string test = fmt::format(
      "“{}”{}", test_name,
      test_name == outcome.test.name ? "" : " of " + text.label(outcome.test.measure.value_or("")));
  Strings subjects;
  bool lacks_values = false;
  for (std::size_t i = 0; i < outcome.terms.size(); ++i) {
    const bool is_of_level =
        outcome.test.kind().terms_are == TermsAre::levels && !outcome.terms[i].first.empty();
    if (outcome.left_out[i].count > 0)
      subjects.push_back((is_of_level ? "for “" + outcome.terms[i].first + "”, " : "") +
                         outcome.left_out[i].who);
    lacks_values = lacks_values || !dropped_from(outcome.terms[i].second).empty();
  }
  if (!subjects.empty())
    text.say("The test {} left out {}.", test, join(subjects, "; "));
  else if (lacks_values)
    text.say("The test {} left out the rows that lacked a value.", test);
}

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
  if (!test.covariates.empty()) steps.push_back("adjusted for " + listed(labels_of(test.covariates, text)));
  if (steps.empty()) return;
  const Strings measures = test.measure ? Strings{*test.measure} : test.measure_list;
  text.say("In the test “{}”, the values{} were {}.", test.name,
           measures.empty() ? "" : " of " + listed(labels_of(measures, text)), listed(steps));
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
  Strings kinds;
  Strings adjusted;
  for (const TestOutcome& outcome : statistics.outcomes) {
    if (!outcome.has_result()) continue;
    with_results.push_back(outcome.test.name);
    add_unique(kinds, (outcome.test.tail == Tail::two ? "" : "one-tailed ") +
                          outcome.test.kind().method(outcome, text));
    for (const auto& [name, term] : outcome.terms)
      if (statistic(term, "p_holm").known())
        add_unique(adjusted, "“" + planned_name(outcome.test, planned) + "”");
  }
  if (kinds.empty()) return;
  if (kinds.size() > 2) kinds.back().insert(0, "and ");
  text.say("Statistics comprised {}.", join(kinds, kinds.size() > 2 ? "; " : ", and "));
  if (!adjusted.empty())
    text.say("The p-values of {} were adjusted within their families by Holm's method ({}).",
             listed(adjusted), text.cite(holm));
  for (const TestSettings& test : tests_among(with_results, planned)) describe_test_values(test, text);
  std::set<std::string> described;
  for (const TestOutcome& outcome : statistics.outcomes) {
    if (!outcome.has_result()) continue;
    const std::string name = planned_name(outcome.test, planned);
    if (described.insert(name).second) describe_design(outcome, name, text);
    describe_losses(outcome, name, text);
  }
}

}  // namespace kardia
