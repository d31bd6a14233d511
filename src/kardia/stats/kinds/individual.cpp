// A z-test of each subject's own change in an exponent.
#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/cases.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

Statistics individual(double first, double first_se, double second, double second_se, Tail tail) {
  const double z = (first - second) / spread_or_nan(std::hypot(first_se, second_se), 0);
  return explained(
      {{"difference", first - second}, {"z", z}, {"p", tail_p(2 * normal_upper_tail(std::abs(z)), z, tail)}},
      "an exponent or its standard error is empty or 0");
}

Terms run_individual(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  const Layout layout =
      arrange(data.rows, {test.by[0], "measure"}, {test.levels, {*test.measure, *test.measure + "_se"}});
  Terms terms;
  for (std::size_t s = 0; s < layout.subjects.size(); ++s) {
    const Numbers& cells = layout.values[s];
    terms.emplace_back(layout.subjects[s], individual(cells[0], cells[1], cells[2], cells[3], test.tail));
  }
  return terms;
}

std::string individual_method(const TestOutcome& /*outcome*/, MethodsText& /*text*/) {
  return "z-tests of each subject's exponents";
}

std::string individual_result(const Term& term, const TestWords& words) {
  return fmt::format("{}, difference = {}, z = {}, {}", words.levels_compared(term, term["z"]),
                     words.amount(term["difference"]), apa::number(term["z"]), words.p(term));
}

void check_individual(const TestSettings& test, const Rules& rules) {
  rules.forbid(
      (!test.measure && test.measure_list.empty()) || test.difference || test.transform != Transform::none,
      R"(needs a "measure", and takes no "difference" or "transform")");
}

}  // namespace

TestKind individual_kind() {
  return {.name = "individual",
          .run = run_individual,
          .method = individual_method,
          .result = individual_result,
          .effects = {{"difference", 0.0}},
          .terms_are = TermsAre::subjects,
          .takes_tail = true,
          .needs_standard_errors = true,
          .check = check_individual,
          .values_needed = one_pair,
          .figure = {.plot = "individual"}};
}

}  // namespace kardia
