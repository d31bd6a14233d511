// A permutation test of two curves, by clusters of neighbouring times.
#include "kardia/stats/cluster.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/stats/cases.hpp"
#include "kardia/stats/cautions.hpp"
#include "kardia/stats/design.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

// The rows that have a time, and those times in their order.
std::pair<Table, Strings> timed_rows(const Table& rows) {
  const std::size_t column = rows.column("time_s");
  Table timed(rows.columns());
  std::map<double, std::string> times;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string label = rows.label(row, column);
    if (!is_time_of_response(rows, row)) continue;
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

Terms run_cluster(const TestSettings& test, const TestData& data, Seed seed) {
  const auto [rows, times] = timed_rows(data.rows);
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
  Terms terms = cluster_terms(
      paired ? paired_clusters(first, test.permutations, seed)
             : group_clusters(first, second, test.permutations, seed),
      times, noting_dropped({{"n", real(n)}}, layout.subjects.size() - n, "incomplete subject(s)"));
  // Swapping all the labels gives the same mass, unless the groups differ in size.
  const double orders = paired ? std::exp2(real(n)) : combinations(n, first.size());
  terms[0].second =
      noting_least_p(terms[0].second, (paired || first.size() == second.size() ? 2 : 1) / orders, Tail::two);
  return terms;
}

constexpr Work cluster_paper{"Maris and Oostenveld, 2007",
                             "Maris E, Oostenveld R (2007). Nonparametric statistical testing of EEG- and "
                             "MEG-data. Journal of Neuroscience Methods 164:177–190."};

std::string cluster_method(const TestOutcome& outcome, MethodsText& text) {
  const TestSettings& test = outcome.test;
  return fmt::format("cluster-based permutation tests ({}; {} permutations, seed {})",
                     text.cite(cluster_paper), test.permutations, text.seed());
}

std::string cluster_result(const Term& term, const TestWords& words) {
  if (term.name.empty())
    return fmt::format("{} in a cluster-based permutation test ({} permutations, {}), {}",
                       words.levels_compared(term, 0), words.test.permutations, term.n(),
                       term["n_clusters"] == 0 ? "which found no cluster" : words.p(term));
  const Term whole{term.name, term.first, term.first};
  const std::string statistics =
      fmt::format("sum of t = {}, {}{}", apa::number(term["mass"]), apa::p(term["p"]),
                  words.test.family ? " before Holm's adjustment" : "");
  const std::string cluster = fmt::format(
      "the cluster {} {} s",
      term["start_s"] == term["end_s"] ? "at" : "from about " + apa::exact(term["start_s"]) + " to",
      apa::exact(term["end_s"]));
  if (!whole.is_significant() || !term.is_significant())
    return fmt::format("{} gave no significant evidence of a difference, {}", cluster, statistics);
  return fmt::format("in {}, {} was {} for {} than for {}, {}", cluster, words.what,
                     words.direction(term["mass"]), words.first, words.second, statistics);
}

void check_cluster(const TestSettings& test, const Rules& rules) {
  rules.forbid(contains(test.by, "time_s"), R"(compares two curves over time_s, so it needs another "by")");
}

void check_no_cluster(const TestSettings& test, const Rules& rules) {
  rules.forbid(test.permutations != TestSettings{}.permutations,
               R"(takes no "permutations", which are for cluster)");
}

std::size_t values_of_curves(const TestSettings& test, const Table& rows) {
  return timed_rows(rows).second.size() * (find_factors(test, rows).front().is_within ? 2 : 1);
}

}  // namespace

TestKind cluster_kind() {
  return {.name = "cluster",
          .run = run_cluster,
          .method = cluster_method,
          .result = cluster_result,
          .effects = {{"mass", 0.0}},
          .is_over_time = true,
          .settings = {codec::field("permutations", &TestSettings::permutations, codec::whole(100, 1'000'000),
                                    "The number of random permutations in a `cluster` test.")},
          .check = check_cluster,
          .check_others = check_no_cluster,
          .values_needed = values_of_curves,
          .figure = {.plot = "cluster"}};
}

}  // namespace kardia
