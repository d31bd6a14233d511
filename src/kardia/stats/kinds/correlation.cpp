// Correlations: plain, partial, of ranks, and within subjects.
#include <algorithm>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/cases.hpp"
#include "kardia/stats/cautions.hpp"
#include "kardia/stats/least_squares.hpp"
#include "kardia/stats/spearman.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

// Of what is left of x and y once `fitted` parameters, intercepts included, are taken out of each.
Statistics correlate_residuals(NumberSpan x, NumberSpan y, NumberSpan x_left, NumberSpan y_left,
                               double fitted) {
  const auto length = [](NumberSpan left, NumberSpan whole) {
    return spread_or_nan(std::sqrt(sum_of_squares(left)), std::sqrt(sum_of_squares(whole)));
  };
  const double n = real(x.size());
  const double df = n - fitted >= 2 ? n - fitted - 1 : no_value;
  const double r =
      df > 0 ? std::clamp(inner(x_left, y_left) / (length(x_left, x) * length(y_left, y)), -1.0, 1.0)
             : no_value;
  const double margin = df > 1 ? normal_quantile(0.975) / std::sqrt(df - 1) : no_value;
  return explained({{"n", n},
                    {"r", r},
                    {"ci_low", std::tanh(std::atanh(r) - margin)},
                    {"ci_high", std::tanh(std::atanh(r) + margin)},
                    {"df", df},
                    {"p", std::abs(r) == 1 ? 0 : student_two_sided_p(r * std::sqrt(df / (1 - r * r)), df)}},
                   df > 1 ? "the values do not vary, or follow from what is taken out of them"
                          : "there are too few complete pairs");
}

// Partial if there are covariates. Throws if one is constant, or follows from the others.
Statistics correlation(const Numbers& x, const Numbers& y, const Named<Numbers>& covariates) {
  Basis basis;
  basis.add(Numbers(x.size(), 1));
  for (const auto& [name, values] : covariates) {
    if (!basis.add(values) && x.size() > covariates.size())
      fail("the covariate {} is constant, or follows from the other covariates", quote(name));
  }
  return correlate_residuals(x, y, basis.residual(x), basis.residual(y), real(covariates.size() + 1));
}

Statistics rank_correlation(const Numbers& x, const Numbers& y, const Named<Numbers>& covariates) {
  Named<Numbers> ranked;
  for (const auto& [name, values] : covariates) ranked.emplace_back(name, mid_ranks(values));
  const Numbers x_ranks = mid_ranks(x);
  const Numbers y_ranks = mid_ranks(y);
  Statistics statistics = correlation(x_ranks, y_ranks, ranked);
  const auto exact = covariates.empty() ? spearman_p(x_ranks, y_ranks) : std::nullopt;
  const bool is_perfect = std::abs(statistic(statistics, "r").number) > 1 - 1e-12;
  for (auto& [name, value] : statistics) {
    if (name == "p" && exact && value.known()) value.number = *exact;
    if (name.starts_with("ci_") && is_perfect) value = missing("ranks that agree perfectly give no interval");
  }
  return exact ? noting_least_p(statistics, 2 / std::tgamma(real(x.size()) + 1), Tail::two) : statistics;
}

// Of each subject's values, with one slope and an intercept for each.
Statistics within_correlation(const std::vector<Numbers>& x, const std::vector<Numbers>& y) {
  const auto end_to_end = [](const std::vector<Numbers>& subjects, bool is_centred) {
    Numbers all;
    for (const Numbers& own : subjects)
      for (const double value : is_centred ? centred(own) : own) all.push_back(value);
    return all;
  };
  return followed_by(correlate_residuals(end_to_end(x, false), end_to_end(y, false), end_to_end(x, true),
                                         end_to_end(y, true), real(x.size())),
                     {{"n_subjects", real(x.size())}});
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

Terms run_correlation(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  Terms terms;
  for (const auto& [level, part] : data.by_level(test)) {
    terms.emplace_back(level, test.method == CorrelationMethod::within ? correlate_within(test, part)
                                                                       : correlate_between(test, part));
  }
  return terms;
}

constexpr Work bakdash{
    "Bakdash and Marusich, 2017",
    "Bakdash JZ, Marusich LR (2017). Repeated measures correlation. Frontiers in Psychology 8:456."};

std::string correlation_method(const TestOutcome& outcome, MethodsText& text) {
  const TestSettings& test = outcome.test;
  return fmt::format(
      "{} {}correlations{}", phrase_for(test.method, {"Pearson's", "Spearman's", "repeated-measures"}),
      test.covariates.empty() ? "" : "partial ",
      test.method == CorrelationMethod::within ? fmt::format(" ({})", text.cite(bakdash)) : "");
}

std::string correlation_result(const Term& term, const TestWords& words) {
  const TestSettings& test = words.test;
  const bool is_within = test.method == CorrelationMethod::within;
  const std::string_view symbol = words.adjusted.empty()
                                      ? phrase_for(test.method, {"r", "Spearman's rs", "repeated-measures r"})
                                      : phrase_for(test.method, {"partial r", "Spearman's partial rs", ""});
  const char* direction = term["r"] > 0 ? "positively" : "negatively";
  return apa::parts({fmt::format("{} was {} correlated with {}{}", words.what,
                                 term.is_significant() ? direction : "not significantly",
                                 words.variable(test.with.value()), is_within ? " within subjects" : ""),
                     words.adjusted, fmt::format("{}({}) = {}", symbol, term["df"], apa::bounded(term["r"])),
                     apa::interval(term["ci_low"], term["ci_high"], apa::bounded), words.p(term),
                     fmt::format("n = {}", term[is_within ? "n_subjects" : "n"])});
}

void check_correlation(const TestSettings& test, const Rules& rules) {
  rules.forbid(!test.with, R"(needs "with": a covariate or a measure)");
  rules.forbid(!test.covariates.empty() && test.method == CorrelationMethod::within,
               R"(gives each subject an intercept, which leaves nothing for "covariates" to adjust)");
}

void check_no_correlation(const TestSettings& test, const Rules& rules) {
  rules.forbid(test.with || test.method != CorrelationMethod::pearson,
               R"(is no correlation, so it takes no "with" or "method")");
}

}  // namespace

TestKind correlation_kind() {
  using namespace codec;
  return {.name = "correlation",
          .run = run_correlation,
          .method = correlation_method,
          .result = correlation_result,
          .effects = {{"r", 0.0}},
          .compares = Compares::nothing,
          .terms_are = TermsAre::levels,
          .takes_covariates = true,
          .settings = {field("with", &TestSettings::with, nullable(text()),
                             "The covariate or measure that `correlation` relates the measure to."),
                       field("method", &TestSettings::method,
                             choice<CorrelationMethod>({"pearson", "spearman", "within"}),
                             "The kind of `correlation`. `within` is the repeated-measures correlation.")},
          .check = check_correlation,
          .check_others = check_no_correlation,
          .figure = {.plot = "correlation"}};
}

}  // namespace kardia
