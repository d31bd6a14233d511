// Means, medians and their spreads, for each level.
#include "kardia/stats/cases.hpp"
#include "kardia/stats/circular.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

Statistics describe_circular(Numbers values, double period) {
  CircularMoments moments(period);
  for (const double value : values) moments.add(value);
  if (!std::isnan(moments.mean()))
    for (double& value : values) value = unwrapped(value, moments.mean(), period);
  Statistics statistics = describe(values);
  for (auto& [name, value] : statistics) {
    if (name == "mean" && value.known()) value = {moments.mean(), "circular"};
    if (name == "sd" && value.known()) value = {moments.standard_deviation(), "circular"};
  }
  return statistics;
}

Terms run_describe(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  const Table& rows = data.rows;
  Strings levels = test.by.empty() ? Strings{""} : Strings{};
  std::vector<Numbers> groups(levels.size());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string level = test.by.empty() ? "" : rows.label(row, rows.column(test.by[0]));
    add_unique(levels, level);
    groups.resize(levels.size());
    groups[*index_of(levels, level)].push_back(rows.number(row, rows.column("value")));
  }
  const auto period =
      test.transform == Transform::none && !test.difference ? period_of_rows(rows) : std::nullopt;
  Terms terms;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const std::size_t dropped = std::erase_if(groups[i], [](double value) { return std::isnan(value); });
    terms.emplace_back(levels[i],
                       noting_dropped(period ? describe_circular(groups[i], *period) : describe(groups[i]),
                                      dropped, "empty value(s)"));
  }
  return terms;
}

std::string describe_method(const TestOutcome& /*outcome*/, MethodsText& /*text*/) {
  return "descriptive statistics";
}

std::string describe_result(const Term& term, const TestWords& words) {
  return fmt::format("{} had {}, Mdn = {}, quartiles {} and {}, {}", words.what,
                     words.mean(term["mean"], term["sd"]), words.amount(term["median"]),
                     apa::number(term["q1"]), apa::number(term["q3"]), term.n());
}

}  // namespace

TestKind describe_kind() {
  return {.name = "describe",
          .run = run_describe,
          .method = describe_method,
          .result = describe_result,
          .effects = {{"mean", std::nullopt}},
          .compares = Compares::nothing,
          .terms_are = TermsAre::levels,
          .main_statistic = "mean",
          .family_statistic = ""};
}

}  // namespace kardia
