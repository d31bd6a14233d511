#include "kardia/stats/statistics.hpp"

#include <algorithm>
#include <utility>

#include "kardia/stats/cautions.hpp"
#include "kardia/stats/circular.hpp"
#include "kardia/stats/left_out.hpp"
#include "kardia/stats/test_kind.hpp"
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

// Each term of the family's tests gains p_holm.
void adjust_family(const std::string& family, std::vector<TestOutcome>& outcomes) {
  std::vector<Value*> members;
  Numbers p_values;
  for (TestOutcome& outcome : outcomes) {
    if (outcome.test.family != family) continue;
    for (auto& [term, statistics] : outcome.terms) {
      if (outcome.test.kind().is_over_time && !term.empty()) continue;
      const std::string_view wanted = outcome.test.kind().family_statistic;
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

void require_one_measure(const TestSettings& test, const Table& rows) {
  const auto column = index_of(rows.columns(), "measure");
  if (!column || test.measure || contains(test.by, "measure")) return;
  Strings measures;
  for (std::size_t row = 0; row < rows.rows(); ++row) add_unique(measures, rows.label(row, *column));
  if (measures.size() > 1)
    fail("the rows hold several measures; set \"measure\" to one of {}", quote_list(measures));
}

// Writes who was left out, and the cautions, into the notes.
void annotate(TestOutcome& outcome) {
  for (std::size_t i = 0; i < outcome.terms.size(); ++i) {
    for (auto& [name, value] : outcome.terms[i].second) {
      if (name == "n" && outcome.left_out[i].count > 0) value.remark("left out: " + outcome.left_out[i].who);
      if (name != outcome.test.kind().main_statistic) continue;
      for (const std::string& caution : outcome.cautions)
        if (value.note.find(caution) == std::string::npos) value.remark(caution);
    }
  }
}

void wrap_places(double period, TestOutcome& outcome) {
  outcome.is_circular = true;
  for (auto& [term, statistics] : outcome.terms) {
    for (auto& [name, value] : statistics) {
      const bool is_place = name.starts_with("mean") || name.starts_with("median") ||
                            is_one_of(name, {"q1", "q3", "threshold"});
      if (is_place && !outcome.test.difference) value.number = wrapped(value.number, period);
      if (name == outcome.test.kind().main_statistic && name != "mean")
        value.remark("the values are circular, and were first centred on their circular mean");
    }
  }
}

// The figures of many tests share the room in the report.
std::size_t points_for_each(std::size_t tests) { return std::clamp<std::size_t>(40'000 / tests, 400, 2000); }

}  // namespace

std::string TestOutcome::failure(const Statistics& term) const {
  const Value main = statistic(term, test.kind().main_statistic);
  if (main.known()) return {};
  const std::string reason = main.note.empty() ? statistic(term, "n").note : main.note;
  return reason.empty() ? "it has no value" : reason;
}

bool TestOutcome::has_result() const {
  return std::any_of(terms.begin(), terms.end(),
                     [&](const auto& term) { return failure(term.second).empty(); });
}

StatisticsRun::StatisticsRun(const std::vector<TestSettings>& tests, Covariates covariates, std::size_t seed)
    : tests_(one_for_each_measure(tests)), covariates_(std::move(covariates)), seed_(seed) {
  for (const TestSettings& test : tests_) collectors_.emplace_back(test, covariates_);
}

void StatisticsRun::add(const Table& part, std::optional<std::string_view> table_name) {
  for (std::size_t t = 0; t < tests_.size(); ++t) {
    if (table_name == "quality") collectors_[t].add_quality(part);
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
  Strings families;
  for (std::size_t t = 0; t < tests_.size(); ++t) {
    const TestSettings& test = tests_[t];
    TestOutcome& outcome = result.outcomes.emplace_back(TestOutcome{.test = test});
    try {
      const TestData data = collectors_[t].data(covariates_);
      require_one_measure(test, data.rows);
      outcome.terms = test.kind().run(test, data, derive_seed(seed_, "cluster"));
      note_further_measures(test, covariates_, outcome.terms);
      outcome.tested = tested_values(test, data, outcome.terms, points_for_each(tests_.size()));
      if (contains(data.rows.columns(), "subject"))
        outcome.within = factors_within_subjects(test.by, data.rows);
      outcome.cautions = cautions_for(test, data, outcome.terms);
      outcome.left_out = left_out_of_terms(test, data, outcome.terms);
      annotate(outcome);
      if (!outcome.has_result() && !outcome.terms.empty())
        result.warnings.push_back(fmt::format(
            "statistics {} gives no result: {}{}", quote(test.name), outcome.failure(outcome.terms[0].second),
            outcome.left_out[0].count > 0 ? "; it left out " + outcome.left_out[0].who.substr(0, 400) : ""));
      if (const auto period = test.transform == Transform::none ? period_of_rows(data.rows) : std::nullopt)
        wrap_places(*period, outcome);
    } catch (const Error& error) {
      const auto& absent = collectors_[t].absent();
      const bool follows_failures =
          dynamic_cast<const AbsentRows*>(&error) != nullptr &&
          std::any_of(absent.begin(), absent.end(), [](const AbsentSubject& one) { return one.has_failed; });
      if (!follows_failures)
        result.errors.push_back(fmt::format("statistics {}: {}", quote(test.name), error.what()));
      outcome.terms = {{"",
                        {{"n", missing("{}", follows_failures ? "the recordings that it needs have failed"
                                                              : error.what())}}}};
      outcome.left_out.assign(1, {});
    }
    for (const std::string& caution : outcome.cautions)
      result.warnings.push_back(fmt::format("statistics {}: {}", quote(test.name), caution));
    if (test.family) add_unique(families, *test.family);
  }
  for (const std::string& family : families) adjust_family(family, result.outcomes);
  for (const TestOutcome& outcome : result.outcomes) {
    for (const auto& [term, statistics] : outcome.terms)
      for (const auto& [name, value] : statistics)
        result.table.add_row(outcome.test.name, outcome.test.test, term, name, value.number, value.note);
  }
  return result;
}

}  // namespace kardia
