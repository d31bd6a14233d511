#include "kardia/stats/statistics.hpp"

#include <algorithm>
#include <utility>

#include "kardia/core/error.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {
namespace {

using Terms = std::vector<std::pair<std::string, Statistics>>;

// The first statistic is n.
Statistics noting_dropped(Statistics statistics, std::size_t dropped, std::string_view what) {
  if (dropped > 0) statistics.front().second.note = fmt::format("{} {} dropped", dropped, what);
  return statistics;
}

std::size_t drop_incomplete(Layout& layout) {
  Layout complete{.levels = layout.levels};
  for (std::size_t s = 0; s < layout.values.size(); ++s) {
    if (std::isnan(mean(layout.values[s]))) continue;
    complete.subjects.push_back(layout.subjects[s]);
    complete.values.push_back(layout.values[s]);
  }
  return std::exchange(layout, complete).subjects.size() - complete.subjects.size();
}

Numbers known_values(const Layout& layout, std::size_t cell) {
  Numbers values;
  for (const Numbers& subject : layout.values)
    if (!std::isnan(subject[cell])) values.push_back(subject[cell]);
  return values;
}

Terms run_describe(const TestSettings& test, const Table& rows) {
  Strings levels = test.by.empty() ? Strings{""} : Strings{};
  std::vector<Numbers> groups(levels.size());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string level = test.by.empty() ? "" : rows.label(row, rows.column(test.by[0]));
    add_unique(levels, level);
    groups.resize(levels.size());
    groups[*index_of(levels, level)].push_back(rows.number(row, rows.column("value")));
  }
  Terms terms;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const std::size_t dropped = std::erase_if(groups[i], [](double value) { return std::isnan(value); });
    terms.emplace_back(levels[i], noting_dropped(describe(groups[i]), dropped, "empty value(s)"));
  }
  return terms;
}

Terms run_anova(const TestSettings& test, const Table& rows) {
  std::vector<Strings> levels(test.by.size());
  levels[0] = test.levels;
  Layout layout = arrange(rows, test.by, levels);
  for (std::size_t f = 0; f < test.by.size(); ++f) {
    if (layout.levels[f].size() < 2)
      fail("{} needs two levels and the chosen rows have {}", test.by[f], quote_list(layout.levels[f]));
  }
  const std::size_t dropped = drop_incomplete(layout);
  const Strings names{test.by.front(), test.by.back(), join(test.by, ":")};
  Terms terms;
  for (const Statistics& term : repeated_measures_anova(layout.values, layout.levels[0].size(),
                                                        test.by.size() > 1 ? layout.levels[1].size() : 1)) {
    terms.emplace_back(names[terms.size()], noting_dropped(term, dropped, "incomplete subject(s)"));
  }
  return terms;
}

Terms run_individual(const TestSettings& test, const Table& rows) {
  const Layout layout =
      arrange(rows, {test.by[0], "measure"}, {test.levels, {*test.measure, *test.measure + "_se"}});
  Terms terms;
  for (std::size_t s = 0; s < layout.subjects.size(); ++s) {
    const Numbers& cells = layout.values[s];
    terms.emplace_back(layout.subjects[s], individual(cells[0], cells[1], cells[2], cells[3]));
  }
  return terms;
}

Statistics run_two_levels(const TestSettings& test, const Table& rows, Table& pairs) {
  Layout layout = arrange(rows, test.by, {test.levels});
  const bool paired = test.test != TestKind::welch_t && test.test != TestKind::rank_sum;
  const std::size_t incomplete = paired ? drop_incomplete(layout) : 0;
  const Numbers first = known_values(layout, 0);
  const Numbers second = known_values(layout, 1);
  if (!paired)
    return noting_dropped((test.test == TestKind::welch_t ? welch_t : rank_sum)(first, second),
                          rows.rows() - first.size() - second.size(), "empty value(s)");
  if (test.test != TestKind::agreement)
    return noting_dropped((test.test == TestKind::paired_t ? paired_t : signed_rank)(first, second),
                          incomplete, "incomplete pair(s)");
  for (std::size_t s = 0; s < first.size(); ++s)
    pairs.add_row(test.name, layout.subjects[s], first[s], second[s]);
  return noting_dropped(agreement(first, second), incomplete, "incomplete pair(s)");
}

void require_one_measure(const TestSettings& test, const Table& rows) {
  const auto column = index_of(rows.columns(), "measure");
  if (!column || test.measure || contains(test.by, "measure")) return;
  Strings measures;
  for (std::size_t row = 0; row < rows.rows(); ++row) add_unique(measures, rows.label(row, *column));
  if (measures.size() > 1)
    fail("the rows hold several measures; set \"measure\" to one of {}", quote_list(measures));
}

Terms run_test(const TestSettings& test, const Table& rows, Table& pairs) {
  require_one_measure(test, rows);
  switch (test.test) {
    case TestKind::describe:
      return run_describe(test, rows);
    case TestKind::rm_anova:
      return run_anova(test, rows);
    case TestKind::individual:
      return run_individual(test, rows);
    default:
      return {{"", run_two_levels(test, rows, pairs)}};
  }
}

// Each term of the family's tests gains p_holm. An ANOVA takes part with its corrected p.
void adjust_family(const std::string& family, const std::vector<TestSettings>& tests,
                   std::vector<Terms>& results) {
  std::vector<Statistics*> members;
  Numbers p_values;
  for (std::size_t t = 0; t < tests.size(); ++t) {
    if (tests[t].family != family) continue;
    for (auto& [term, statistics] : results[t]) {
      const std::string_view wanted = tests[t].test == TestKind::rm_anova ? "p_gg" : "p";
      const auto p = std::find_if(statistics.begin(), statistics.end(),
                                  [&](const auto& entry) { return entry.first == wanted; });
      if (p == statistics.end()) continue;
      const Value unadjusted = p->second;
      statistics.emplace_back("p_holm", unadjusted);
      if (!unadjusted.known()) continue;
      members.push_back(&statistics);
      p_values.push_back(unadjusted.number);
    }
  }
  const Numbers adjusted = holm_adjusted(p_values);
  for (std::size_t i = 0; i < members.size(); ++i)
    members[i]->back().second = {
        adjusted[i], fmt::format("among the {} p-values of the family {}", members.size(), quote(family))};
}

}  // namespace

const Strings& test_names() {
  static const Strings names{"describe", "paired_t", "welch_t",   "signed_rank",
                             "rank_sum", "rm_anova", "agreement", "individual"};
  return names;
}

StatisticsRun::StatisticsRun(const std::vector<TestSettings>& tests, Covariates covariates, std::size_t seed)
    : tests_(tests),
      covariates_(std::move(covariates)),
      seed_(seed),
      selections_(tests.begin(), tests.end()) {}

void StatisticsRun::add(const Table& part, std::optional<std::string_view> table_name) {
  for (std::size_t t = 0; t < tests_.size(); ++t) {
    if (table_name && *table_name != tests_[t].table) continue;
    try {
      selections_[t].add(part);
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
      results.push_back(run_test(tests_[t], selections_[t].rows(), result.pairs));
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
