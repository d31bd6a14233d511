// The tests' values are held against R in cli/test_statistics.py.
#include "kardia/stats/grand_average.hpp"
#include "kardia/stats/pattern_distance.hpp"
#include "kardia/stats/test_kind.hpp"
#include "support/checks.hpp"

namespace kardia::test {
namespace {

// Through the test's declaration. A correlation takes the second values as its partner.
Statistics statistics_of(const std::string& kind, const Numbers& first, const Numbers& second,
                         CorrelationMethod method = CorrelationMethod::pearson) {
  TestSettings test{.test = kind, .by = {"visit"}, .levels = {"a", "b"}};
  TestData data{.rows = Table({"subject", "visit", "value"})};
  for (std::size_t i = 0; i < first.size(); ++i) data.rows.add_row(std::to_string(i), "a", first[i]);
  if (kind == "correlation") {
    test = {.test = kind, .with = "other", .method = method};
    data.variables["other"] = second;
  } else {
    for (std::size_t i = 0; i < second.size(); ++i)
      data.rows.add_row(std::to_string(kind == "roc" ? first.size() + i : i), "b", second[i]);
  }
  return test.kind().run(test, data, 0).front().second;
}

}  // namespace

TEST_CASE("a grand average leaves out empty values, and has Student's interval") {
  Table table({"subject", "measure", "value", "unit", "note"});
  table.add_row("a", "m", 1.0, "ms", "");
  table.add_row("b", "m", no_value, "ms", "too short");
  table.add_row("c", "m", 3.0, "ms", "");
  GrandAverage average(table.columns(), false);
  average.add(table);
  const Table found = average.table();
  CHECK(found.number(0, found.column("n")) == 2);
  CHECK(found.number(0, found.column("sem")) == relative(1));
  // With one degree of freedom, Student's distribution is Cauchy's.
  CHECK(found.number(0, found.column("ci_high")) == relative(2 + std::tan(0.475 * std::acos(-1))));
}

TEST_CASE("a subject is left out of its own group's pattern") {
  PatternDistances distances({"group"});
  for (const auto& [id, group, level] : {std::tuple{"a", "x", 1.0}, {"b", "x", 2.0}, {"c", "y", 5.0}}) {
    Table table({"subject", "group", "condition", "log10_box", "value", "unit", "note"});
    for (const double scale : {1, 2}) table.add_row(id, group, "all", scale, level, "", "");
    distances.add(table);
  }
  const Table table = distances.table();
  Strings values;
  for (std::size_t row = 0; row < table.rows(); ++row)
    values.push_back(table.label(row, table.column("value")));
  CHECK(values == Strings{"1", "4", "1", "3", "3.5", ""});
}

TEST_CASE("too few values or no variance give a reason, never a number") {
  const std::vector<std::pair<Numbers, Numbers>> cases{
      {{}, {}}, {{1}, {1}}, {{0.3, 0.3, 0.3}, {0.3, 0.3, 0.3}}};
  for (const auto& [first, second] : cases) {
    for (const Statistics& statistics :
         {paired_t(first, second, Tail::two), welch_t(first, second, Tail::less),
          signed_rank(first, second, Tail::two), rank_sum(first, second, Tail::two),
          one_sample_t(first, 0, Tail::greater), statistics_of("agreement", first, second),
          statistics_of("roc", first, second), statistics_of("correlation", first, second),
          statistics_of("correlation", first, second, CorrelationMethod::spearman)}) {
      for (const auto& [name, value] : statistics) {
        REQUIRE((value.known() || !value.note.empty()));
        if (name == "p") CHECK(!value.known());
      }
    }
  }
}

TEST_CASE("ties survive a constant factor, and printing to ten digits") {
  const Numbers first{12, 30, 7, 22, 15, 41, 9, 18};
  const Numbers second{9, 27, 10, 16, 15, 35, 3, 12};
  const auto as_percent = [](Numbers counts) {
    for (double& count : counts) count = parse_number(format_number(100 * count / 399)).value();
    return counts;
  };
  for (const auto test : {signed_rank, rank_sum})
    CHECK(test(as_percent(first), as_percent(second), Tail::two).back().second.number ==
          test(first, second, Tail::two).back().second.number);
  CHECK(signed_rank(Numbers{0.1 + 0.2, 1, 2}, Numbers{0.3, 2, 4}, Tail::two).back().second.note ==
        "normal approximation");
}

TEST_CASE("numbers are printed as the APA's manual has them") {
  CHECK(apa::number(-0.125) == "−0.13");
  CHECK(apa::number(0.00996) == "0.010");
  CHECK(apa::number(1234.5) == "1235");
  CHECK(apa::bounded(-0.004) == ".00");
  CHECK(apa::bounded(-0.456) == "−.46");
  CHECK(apa::p(0.0497) == "p < .05");
  CHECK(apa::p(0.0123) == "p = .012");
  CHECK(apa::interval(no_value, 2) == "95% CI (−∞, 2.00]");
  CHECK(apa::parts({apa::stated("SD", apa::number(no_value)), "a", "b"}) == "a, b");
}

}  // namespace kardia::test
