#include "kardia/stats/statistics.hpp"

#include <algorithm>
#include <utility>

#include "kardia/stats/run_test.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// p_holm follows the test's own statistics, ahead of those that describe the levels or the effect.
Value& insert_holm(Statistics& statistics, const Value& value) {
  const auto last = std::find_if(statistics.rbegin(), statistics.rend(), [](const auto& entry) {
    return is_one_of(entry.first, {"p", "cohen_d", "partial_eta2", "ccc_p"});
  });
  return statistics.emplace(last.base(), "p_holm", value)->second;
}

// Each term of the family's tests gains p_holm. An ANOVA takes part with its corrected p, and a cluster test
// as a whole, since the p of each cluster allows for the others already.
void adjust_family(const std::string& family, const std::vector<TestSettings>& tests,
                   std::vector<Terms>& results) {
  std::vector<Value*> members;
  Numbers p_values;
  for (std::size_t t = 0; t < tests.size(); ++t) {
    if (tests[t].family != family) continue;
    for (auto& [term, statistics] : results[t]) {
      if (tests[t].test == TestKind::cluster && !term.empty()) continue;
      const std::string_view wanted = tests[t].is_anova() ? "p_gg" : "p";
      const auto p = std::find_if(statistics.begin(), statistics.end(),
                                  [&](const auto& entry) { return entry.first == wanted; });
      if (p == statistics.end()) continue;
      const Value unadjusted = p->second;
      Value& adjusted = insert_holm(statistics, unadjusted);
      if (!unadjusted.known()) continue;
      members.push_back(&adjusted);
      p_values.push_back(unadjusted.number);
    }
  }
  const Numbers adjusted = holm_adjusted(p_values);
  for (std::size_t i = 0; i < members.size(); ++i)
    *members[i] = {adjusted[i],
                   fmt::format("among the {} p-values of the family {}", members.size(), quote(family))};
}

// A difference applies to the other measures too, and a transform does not.
void note_further_measures(const TestSettings& test, const Covariates& covariates, Terms& terms) {
  Strings names = further_variables(test);
  std::erase_if(names, [&](const std::string& name) { return contains(covariates.names, name); });
  if (names.empty() || (!test.difference && test.transform == Transform::none)) return;
  Strings parts;
  if (test.difference) parts.emplace_back("as the same difference, if a measure");
  if (test.transform != Transform::none) parts.emplace_back("without the transform");
  for (auto& [term, statistics] : terms) {
    for (auto& [name, value] : statistics)
      if (is_one_of(name, {"r", "f"}) && value.known() && value.note.empty())
        value.note = fmt::format("{} taken {}", join(names, " and "), join(parts, ", and "));
  }
}

// The figures of many tests share the room in the report.
std::size_t points_for_each(std::size_t tests) { return std::clamp<std::size_t>(40'000 / tests, 400, 2000); }

}  // namespace

StatisticsRun::StatisticsRun(const std::vector<TestSettings>& tests, Covariates covariates, std::size_t seed)
    : tests_(one_for_each_measure(tests)), covariates_(std::move(covariates)), seed_(seed) {
  for (const TestSettings& test : tests_) collectors_.emplace_back(test, covariates_);
}

void StatisticsRun::add(const Table& part, std::optional<std::string_view> table_name) {
  for (std::size_t t = 0; t < tests_.size(); ++t) {
    if (table_name && *table_name != tests_[t].table) continue;
    try {
      collectors_[t].add(part);
    } catch (const Error& error) {
      fail<UsageError>("statistics {}: {}", quote(tests_[t].name), error.what());
    }
  }
}

StatisticsResult StatisticsRun::finish() const {
  StatisticsResult result;
  std::vector<Terms> results;
  Strings families;
  for (std::size_t t = 0; t < tests_.size(); ++t) {
    try {
      const TestData data = collectors_[t].data(covariates_);
      Terms terms = run_test(tests_[t], data, derive_seed(seed_, "cluster"));
      note_further_measures(tests_[t], covariates_, terms);
      result.tested.push_back(tested_values(tests_[t], data, points_for_each(tests_.size())));
      results.push_back(std::move(terms));
    } catch (const Error& error) {
      result.errors.push_back(fmt::format("statistics {}: {}", quote(tests_[t].name), error.what()));
      results.push_back({{"", {{"n", missing("{}", error.what())}}}});
    }
    if (tests_[t].family) add_unique(families, *tests_[t].family);
  }
  for (const std::string& family : families) adjust_family(family, tests_, results);
  for (std::size_t t = 0; t < tests_.size(); ++t) {
    for (const auto& [term, statistics] : results[t]) {
      for (const auto& [name, value] : statistics)
        result.table.add_row(tests_[t].name, test_names()[static_cast<std::size_t>(tests_[t].test)], term,
                             name, value.number, value.note);
    }
  }
  return result;
}

}  // namespace kardia
