#include "kardia/stats/run_test.hpp"

#include <algorithm>
#include <utility>

#include "kardia/sheets/tidy_table.hpp"
#include "kardia/stats/anova.hpp"
#include "kardia/stats/cluster.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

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

Terms run_one_sample(const TestSettings& test, const TestData& data) {
  Terms terms;
  for (const auto& [level, part] : data.by_level(test)) {
    Layout layout = arrange(part.rows, {}, {});
    const std::size_t dropped = drop_incomplete(layout);
    terms.emplace_back(level, noting_dropped(one_sample_t(known_values(layout, 0), test.mu, test.tail),
                                             dropped, "empty value(s)"));
  }
  return terms;
}

// Empties the cells of each subject that lacks one of the variables, so that it counts as incomplete.
void require_variables(const Strings& names, const TestData& data, Layout& layout) {
  for (const std::string& name : names) {
    const auto values = data.by_subject(name);
    for (std::size_t s = 0; s < layout.subjects.size(); ++s)
      if (std::isnan(values.at(layout.subjects[s])))
        layout.values[s].assign(layout.values[s].size(), no_value);
  }
}

Named<Numbers> variables_of(const Strings& subjects, const Strings& names, const TestData& data) {
  Named<Numbers> variables;
  for (const std::string& name : names) {
    const auto values = data.by_subject(name);
    Numbers& own = variables.emplace_back(name, Numbers{}).second;
    for (const std::string& subject : subjects) own.push_back(values.at(subject));
  }
  return variables;
}

Terms run_anova(const TestSettings& test, const TestData& data) {
  Design design{.factors = find_factors(test, data.rows)};
  Strings within;
  std::vector<Strings> levels;
  for (const DesignFactor& factor : design.factors) {
    if (!factor.is_within) continue;
    within.push_back(factor.name);
    levels.push_back(factor.levels);
  }
  // A plain repeated-measures ANOVA without subjects gives empty statistics, as a paired test does.
  const bool is_plain = test.test == TestKind::rm_anova && within == test.by && test.covariates.empty();
  Layout layout = arrange(data.rows, within, levels);
  const bool has_values = std::any_of(layout.values.begin(), layout.values.end(), [](const Numbers& cells) {
    return std::any_of(cells.begin(), cells.end(), [](double value) { return !std::isnan(value); });
  });
  if (has_values || !is_plain) require_filled_cells(design.factors, data.rows);
  require_variables(test.covariates, data, layout);
  const std::size_t dropped = drop_incomplete(layout);
  if (layout.subjects.size() < 2 && !is_plain) {
    fail("the design cannot be estimated: {} of {} subject(s) have every covariate and a value{}{}",
         layout.subjects.size(), layout.subjects.size() + dropped,
         within.empty() ? "" : " at every level of ", join(within, " and "));
  }
  design.subjects = layout.subjects;
  design.covariates = variables_of(layout.subjects, test.covariates, data);
  Terms terms = analysis_of_variance(design, layout.values);
  for (auto& [term, statistics] : terms)
    statistics = noting_dropped(statistics, dropped, "incomplete subject(s)");
  return terms;
}

Statistics correlate_between(const TestSettings& test, const TestData& data) {
  Layout layout = arrange(data.rows, {}, {});
  const Strings names = further_variables(test);
  require_variables(names, data, layout);
  const std::size_t dropped = drop_incomplete(layout);
  Named<Numbers> covariates = variables_of(layout.subjects, names, data);
  const Numbers with = covariates.back().second;
  covariates.pop_back();
  const Numbers values = known_values(layout, 0);
  return noting_dropped(test.method == CorrelationMethod::spearman
                            ? rank_correlation(values, with, covariates)
                            : correlation(values, with, covariates),
                        dropped, "incomplete subject(s)");
}

// Every row is a point.
Statistics correlate_within(const TestSettings& test, const TestData& data) {
  const Table& rows = data.rows;
  const Numbers& with = data.variables.at(test.with.value());
  const Indices keys = key_columns(rows);
  std::map<std::string, std::size_t> row_of_key;
  std::map<std::string, std::pair<Numbers, Numbers>> points;
  std::size_t dropped = 0;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const auto [twin, is_first] = row_of_key.try_emplace(rows.key(row, keys), row);
    if (!is_first) refuse_twins(rows, twin->second, row);
    const double value = rows.number(row, rows.column("value"));
    if (std::isnan(value) || std::isnan(with[row])) {
      ++dropped;
      continue;
    }
    auto& own = points[rows.label(row, rows.column("subject"))];
    own.first.push_back(value);
    own.second.push_back(with[row]);
  }
  std::vector<Numbers> x;
  std::vector<Numbers> y;
  for (const auto& [subject, own] : points) {
    x.push_back(own.first);
    y.push_back(own.second);
  }
  const auto varies = [](const Numbers& own) { return extremes(own).first != extremes(own).second; };
  if (std::none_of(y.begin(), y.end(), varies))
    fail("a correlation within subjects needs a subject with two different values of {}", quote(*test.with));
  return noting_dropped(within_correlation(x, y), dropped, "incomplete pair(s)");
}

Terms run_correlation(const TestSettings& test, const TestData& data) {
  Terms terms;
  for (const auto& [level, part] : data.by_level(test)) {
    terms.emplace_back(level, test.method == CorrelationMethod::within ? correlate_within(test, part)
                                                                       : correlate_between(test, part));
  }
  return terms;
}

// The rows that have a time, and those times in their order.
std::pair<Table, Strings> timed_rows(const Table& rows) {
  const std::size_t column = rows.column("time_s");
  Table timed(rows.columns());
  std::map<double, std::string> times;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string label = rows.label(row, column);
    if (is_missing_level(label)) continue;
    const auto time_s = parse_number(label);
    if (!time_s) fail("the column \"time_s\" must hold numbers, and has {}", quote(label));
    times.try_emplace(*time_s, label);
    timed.add_row_of(rows, row);
  }
  if (times.empty()) fail(R"(the chosen rows have no time; test a curve, such as the measure "change")");
  Strings labels;
  for (const auto& [time_s, label] : times) labels.push_back(label);
  return {timed, labels};
}

// The first term is the test as a whole.
Terms cluster_terms(const std::vector<Cluster>& clusters, const Strings& times, const Statistics& counts) {
  Terms terms(1);
  double least_p = 1;
  for (const Cluster& cluster : clusters) {
    least_p = std::min(least_p, cluster.p);
    terms.emplace_back(fmt::format("cluster_{}", terms.size()),
                       Statistics{{"start_s", parse_number(times[cluster.first]).value()},
                                  {"end_s", parse_number(times[cluster.last]).value()},
                                  {"mass", cluster.mass},
                                  {"p", cluster.p}});
  }
  terms[0].second = followed_by(counts, {{"n_clusters", real(clusters.size())}, {"p", least_p}});
  return terms;
}

Terms run_cluster(const TestSettings& test, const Table& all_rows, Seed seed) {
  const auto [rows, times] = timed_rows(all_rows);
  const bool paired = find_factors(test, rows).front().is_within;
  const Layout layout = arrange(rows, {test.by[0], "time_s"}, {test.levels, times});
  std::vector<Numbers> first;  // the differences, if paired
  std::vector<Numbers> second;
  for (const Numbers& cells : layout.values) {
    const auto middle = cells.begin() + static_cast<std::ptrdiff_t>(times.size());
    const Numbers other(middle, cells.end());
    Numbers own(cells.begin(), middle);
    if (paired) own = paired_differences(own, other);
    if (!std::isnan(mean(own))) first.push_back(own);
    if (!paired && !std::isnan(mean(other))) second.push_back(other);
  }
  if (first.size() < 2 || (!paired && second.size() < 2))
    fail("the test needs two subjects with a value at every time, {}",
         paired ? "at both levels" : "in each group");
  const std::size_t n = first.size() + second.size();
  return cluster_terms(paired ? paired_clusters(first, test.permutations, seed)
                              : group_clusters(first, second, test.permutations, seed),
                       times,
                       noting_dropped({{"n", real(n)}}, layout.subjects.size() - n, "incomplete subject(s)"));
}

Terms run_individual(const TestSettings& test, const Table& rows) {
  const Layout layout =
      arrange(rows, {test.by[0], "measure"}, {test.levels, {*test.measure, *test.measure + "_se"}});
  Terms terms;
  for (std::size_t s = 0; s < layout.subjects.size(); ++s) {
    const Numbers& cells = layout.values[s];
    terms.emplace_back(layout.subjects[s], individual(cells[0], cells[1], cells[2], cells[3], test.tail));
  }
  return terms;
}

Statistics run_paired(const TestSettings& test, const Table& rows) {
  Layout layout = arrange(rows, test.by, {test.levels});
  const std::size_t incomplete = drop_incomplete(layout);
  const Numbers first = known_values(layout, 0);
  const Numbers second = known_values(layout, 1);
  if (test.test == TestKind::agreement)
    return noting_dropped(agreement(first, second), incomplete, "incomplete pair(s)");
  const Statistics found =
      (test.test == TestKind::paired_t ? paired_t : signed_rank)(first, second, test.tail);
  return noting_dropped(followed_by(found, describe_both(first, second)), incomplete, "incomplete pair(s)");
}

Statistics run_unpaired(const TestSettings& test, const Table& rows) {
  Layout layout = arrange(rows, test.by, {test.levels});
  const Numbers first = known_values(layout, 0);
  const Numbers second = known_values(layout, 1);
  Statistics found = test.test == TestKind::roc
                         ? roc(first, second)
                         : (test.test == TestKind::welch_t ? welch_t : rank_sum)(first, second, test.tail);
  drop_incomplete(layout);
  if (test.test == TestKind::roc && !layout.subjects.empty()) {
    for (auto& [name, value] : found)
      if (name.starts_with("ci_"))
        value = missing("DeLong's interval needs different subjects at the two levels");
  }
  for (auto& [name, value] : found) {
    if (name == "p" && !layout.subjects.empty())
      value.note = fmt::format(
          "{}{} subject(s) are at both levels, and this test takes them for different people; use {}",
          value.note.empty() ? "" : value.note + "; ", layout.subjects.size(),
          test.test == TestKind::welch_t ? "paired_t" : "signed_rank");
  }
  return noting_dropped(followed_by(found, describe_both(first, second)),
                        rows.rows() - first.size() - second.size(), "empty value(s)");
}

void require_one_measure(const TestSettings& test, const Table& rows) {
  const auto column = index_of(rows.columns(), "measure");
  if (!column || test.measure || contains(test.by, "measure")) return;
  Strings measures;
  for (std::size_t row = 0; row < rows.rows(); ++row) add_unique(measures, rows.label(row, *column));
  if (measures.size() > 1)
    fail("the rows hold several measures; set \"measure\" to one of {}", quote_list(measures));
}

}  // namespace

Terms run_test(const TestSettings& test, const TestData& data, Seed seed) {
  require_one_measure(test, data.rows);
  switch (test.test) {
    case TestKind::describe:
      return run_describe(test, data.rows);
    case TestKind::one_sample_t:
      return run_one_sample(test, data);
    case TestKind::anova:
    case TestKind::rm_anova:
      return run_anova(test, data);
    case TestKind::correlation:
      return run_correlation(test, data);
    case TestKind::cluster:
      return run_cluster(test, data.rows, seed);
    case TestKind::individual:
      return run_individual(test, data.rows);
    case TestKind::welch_t:
    case TestKind::rank_sum:
    case TestKind::roc:
      return {{"", run_unpaired(test, data.rows)}};
    default:
      return {{"", run_paired(test, data.rows)}};
  }
}

}  // namespace kardia
