#include "kardia/protocol/test_checks.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "kardia/stats/design.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

bool has_repeats(const Strings& names) { return std::set(names.begin(), names.end()).size() < names.size(); }

void check_test_factors(const TestSettings& test, const Rules& rules) {
  const Compares compares = test.kind().compares;
  rules.forbid(compares == Compares::nothing && test.by.size() > 1, "takes at most one \"by\"");
  rules.forbid(compares == Compares::two_levels && (test.by.size() != 1 || test.levels.size() != 2),
               R"(needs one "by" and two "levels")");
  rules.forbid(test.by.empty() && !test.levels.empty(), R"(has "levels" but no "by")");
  rules.forbid(has_repeats(test.levels) || has_repeats(test.by), "names a level or a factor twice");
}

void check_test_values(const TestSettings& test, const Rules& rules) {
  const bool has_measure = test.measure || !test.measure_list.empty();
  const bool has_transform = test.transform != Transform::none;
  rules.forbid(has_measure && contains(test.by, "measure"), R"(is by measure, so it takes no "measure")");
  rules.forbid(has_repeats(test.measure_list), "names a measure twice");
  if (!test.difference) return;
  const Strings& levels = test.difference->levels;
  rules.forbid(levels.size() != 2 || levels[0] == levels[1], "needs two different levels in its difference");
  rules.forbid(contains(test.by, test.difference->by),
               R"(cannot have one factor in both "by" and "difference")");
  rules.forbid(has_transform && test.difference->as == ChangeUnit::percent,
               R"(cannot have both a "transform" and a difference in percent)");
}

void check_test_variables(const TestSettings& test, const Rules& rules) {
  rules.forbid(!test.covariates.empty() && !test.kind().takes_covariates,
               R"(takes no "covariates"; anova compares levels with them)");
  const Strings variables = further_variables(test);
  rules.forbid(has_repeats(variables), R"(names a variable twice in "covariates" and "with")");
  for (const std::string& name : variables) {
    rules.forbid(name == test.measure || contains(test.measure_list, name) || contains(test.by, name),
                 fmt::format(R"(has {} in "measure" or "by", so it cannot be in "covariates" or "with")",
                             quote(name)));
  }
}

// A row for each recording that the test chooses, as far as the subjects and their factors tell.
Table planned_rows(const StudyPlan& plan, const TestSettings& test) {
  Strings columns = plan.factors;
  columns.insert(columns.end(), {"subject", "value"});
  Table table(columns);
  for (const SubjectPlan& subject : plan.subjects)
    for (const RecordingPlan& recording : subject.recordings)
      table.add_row(recording.levels, subject.id, 0.0);
  TestSettings filters{.where = requested_levels(test)};
  std::erase_if(filters.where, [&](const auto& filter) { return !contains(columns, filter.first); });
  Selection selection(filters);
  selection.add(table);
  return selection.rows();
}

// Adds the subjects that have each of the test's covariates from the subject table, and those covariates.
void add_planned_subjects(const Table& rows, const Covariates& known, const TestSettings& test,
                          Design& design) {
  Indices used;
  for (const std::string& name : test.covariates) {
    if (const auto index = index_of(known.names, name)) {
      used.push_back(*index);
      design.covariates.emplace_back(name, Numbers{});
    }
  }
  std::set<std::string> subjects;
  for (std::size_t row = 0; row < rows.rows(); ++row)
    subjects.insert(rows.label(row, rows.column("subject")));
  for (const std::string& subject : subjects) {
    const auto own = known.by_subject.find(subject);
    const auto is_missing = [&](std::size_t c) {
      return own == known.by_subject.end() || std::isnan(own->second[c]);
    };
    if (std::any_of(used.begin(), used.end(), is_missing)) continue;
    design.subjects.push_back(subject);
    for (std::size_t c = 0; c < used.size(); ++c) design.covariates[c].second.push_back(own->second[used[c]]);
  }
}

}  // namespace

void check_test_settings(const TestSettings& test, const Rules& rules) {
  check_test_factors(test, rules);
  check_test_values(test, rules);
  check_test_variables(test, rules);
  rules.forbid(test.family && test.kind().family_statistic.empty(),
               "has no p-value to adjust; remove its family");
  rules.forbid(test.tail != Tail::two && !test.kind().takes_tail,
               R"(takes no "tail", which is for the t, rank and individual tests)");
  for (const TestKind& kind : test_kinds())
    if (const auto check = kind.name == test.test ? kind.check : kind.check_others) check(test, rules);
}

void check_test_names(const std::vector<TestSettings>& tests, Problems& problems) {
  std::set<std::string> names;
  for (const TestSettings& test : tests)
    if (test.measure_list.empty()) names.insert(test.name);
  for (const TestSettings& test : tests) {
    for (const std::string& measure : std::set(test.measure_list.begin(), test.measure_list.end())) {
      if (!names.insert(test.name + "." + measure).second)
        problems.add("two tests would be named {}; rename one", quote(test.name + "." + measure));
    }
  }
}

void check_planned_design(const StudyPlan& plan, const TestSettings& test) {
  if (plan.subjects.empty()) return;
  const auto is_planned = [&](const std::string& name) { return contains(plan.factors, name); };
  const Table rows = planned_rows(plan, test);
  TestSettings planned{.by = test.by, .levels = is_planned(test.by.front()) ? test.levels : Strings{}};
  std::erase_if(planned.by, [&](const std::string& name) { return !is_planned(name); });
  Design design{.factors = find_factors(planned, rows)};
  if (!design.factors.empty()) require_filled_cells(design.factors, rows);
  // A key of the table, such as the condition, varies within subjects too.
  Strings within;
  for (const std::string& name : test.by)
    if (!is_planned(name) && name != "measure") within.push_back(name);
  for (const DesignFactor& factor : design.factors)
    if (factor.is_within) within.push_back(factor.name);
  for (const std::string& name : test.covariates) {
    if (within.empty() || contains(plan.covariates.names, name) || is_planned(name)) continue;
    fail(
        R"(the covariate {} varies within subjects, with {}; choose one level with "where", or test a "difference")",
        quote(name), within.front());
  }
  add_planned_subjects(rows, plan.covariates, test, design);
  group_terms(design);
}

}  // namespace kardia
