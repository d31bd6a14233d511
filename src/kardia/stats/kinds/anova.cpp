// Analysis of variance, of any design and of repeated measures.
#include <algorithm>

#include "kardia/stats/anova.hpp"
#include "kardia/stats/cases.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

Terms run_anova(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  Design design{.factors = find_factors(test, data.rows)};
  Strings within;
  std::vector<Strings> levels;
  for (const DesignFactor& factor : design.factors) {
    if (!factor.is_within) continue;
    within.push_back(factor.name);
    levels.push_back(factor.levels);
  }
  // A plain repeated-measures ANOVA without subjects gives empty statistics, as a paired test does.
  const bool is_plain = test.test == "rm_anova" && within == test.by && test.covariates.empty();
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

constexpr Work greenhouse{
    "Greenhouse and Geisser, 1959",
    "Greenhouse SW, Geisser S (1959). On methods in the analysis of profile data. Psychometrika 24:95–112."};

// By the design that the rows have, whichever name the protocol gave the test.
std::string anova_method(const TestOutcome& outcome, MethodsText& text) {
  const bool has_groups = outcome.within.size() < outcome.test.by.size();
  const bool is_corrected = std::any_of(outcome.terms.begin(), outcome.terms.end(), [](const auto& term) {
    return statistic(term.second, "epsilon").number < 1 - 1e-9;
  });
  Strings details;
  if (has_groups || !outcome.test.covariates.empty()) details.emplace_back("type III sums of squares");
  if (is_corrected)
    details.push_back(fmt::format("the Greenhouse–Geisser correction ({})", text.cite(greenhouse)));
  const std::string_view design =
      outcome.within.empty() ? "between-subjects" : (has_groups ? "mixed-design" : "repeated-measures");
  return fmt::format("{} ANOVA{}{}", design, details.empty() ? "" : " with ", listed(details));
}

std::string f_in_words(const Term& term, const TestWords& words) {
  Strings names = split(term.name, ':');
  for (std::string& name : names) {
    if (contains(words.test.covariates, name))
      name = words.variable(name);
    else if (name == "time_s")
      name = "time";
  }
  const bool is_covariate = contains(words.test.covariates, term.name);
  const std::string effect = names.size() > 1 ? join(names, " × ") + " interaction"
                                              : (is_covariate ? "effect of " : "main effect of ") + names[0];
  const double epsilon = term["epsilon"] < 1 - 1e-9 ? term["epsilon"] : 1;
  return apa::parts({fmt::format("the {} on {}{} was {}significant", effect, words.what,
                                 words.adjusted.empty() || is_covariate ? "" : ", " + words.adjusted + ",",
                                 term.is_significant() ? "" : "not "),
                     fmt::format("F({}, {}) = {}", apa::df(term["df1"] * epsilon),
                                 apa::df(term["df2"] * epsilon), apa::number(term["f"])),
                     words.p(term), epsilon < 1 ? "Greenhouse–Geisser ε = " + apa::bounded(epsilon) : "",
                     "partial η² = " + apa::bounded(term["partial_eta2"]), term.n()});
}

// An effect of one degree of freedom has a size. Its note names what was subtracted.
std::string anova_result(const Term& term, const TestWords& words) {
  const Strings names = split(term.name, ':');
  const char* size_name = std::isnan(term["difference"]) ? "slope" : "difference";
  const double size = term[size_name];
  if (std::isnan(size)) return f_in_words(term, words);
  const std::string contrast = term.note(size_name);
  const std::string interval = apa::interval(term["ci_low"], term["ci_high"]);
  const std::string start = f_in_words(term, words) + "; ";
  if (contains(words.test.covariates, names[0]))
    return start + apa::parts({apa::stated(contrast.empty() ? "slope" : "slope (for " + contrast + ")",
                                           apa::number(size)),
                               interval});
  const std::string estimate =
      apa::parts({fmt::format("difference ({}) = {}", contrast, words.amount(size)), interval});
  const Strings levels = split(replace_all(contrast, " minus ", "\n"), '\n');
  if (!term.is_significant() || names.size() > 1 || levels.size() != 2) return start + estimate;
  return fmt::format("{}values were {} for {} than for {}, {}", start, words.direction(size),
                     words.level(term.name, levels[0]), words.level(term.name, levels[1]), estimate);
}

void check_anova(const TestSettings& test, const Rules& rules) {
  if (test.test == "rm_anova")
    rules.forbid(test.by.empty() || test.by.size() > 2,
                 "needs one or two factors in \"by\"; anova takes up to four");
  else
    rules.forbid(test.by.empty() || test.by.size() > 4, "needs one to four factors in \"by\"");
}

std::size_t cells_of_a_subject(const TestSettings& test, const Table& rows) {
  std::size_t cells = 1;
  for (const DesignFactor& factor : find_factors(test, rows))
    if (factor.is_within) cells *= factor.levels.size();
  return cells;
}

}  // namespace

TestKind anova_kind() {
  return {.name = "anova",
          .run = run_anova,
          .method = anova_method,
          .result = anova_result,
          .effects = {{"difference", 0.0}, {"slope", 0.0}, {"partial_eta2", std::nullopt, "", ""}},
          .compares = Compares::design,
          .family_statistic = "p_gg",
          .takes_covariates = true,
          .check = check_anova,
          .values_needed = cells_of_a_subject,
          .figure = {.joins_subjects = true}};
}

TestKind rm_anova_kind() {
  TestKind kind = anova_kind();
  kind.name = "rm_anova";
  return kind;
}

}  // namespace kardia
