// Student's t-tests of one sample and of pairs, and Welch's of two groups.
#include "kardia/stats/cases.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

Terms run_one_sample(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  Terms terms;
  for (const auto& [level, part] : data.by_level(test)) {
    Layout layout = arrange(part.rows, {}, {});
    const std::size_t dropped = drop_incomplete(layout);
    terms.emplace_back(level, noting_dropped(one_sample_t(known_values(layout, 0), test.mu, test.tail),
                                             dropped, "empty value(s)"));
  }
  return terms;
}

Terms run_paired_t(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  return of_pairs(test, data.rows, [&](NumberSpan first, NumberSpan second) {
    return followed_by(paired_t(first, second, test.tail), describe_both(first, second));
  });
}

Terms run_welch_t(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  return of_groups(test, data.rows, [&](NumberSpan first, NumberSpan second, std::size_t shared) {
    return noting_shared(welch_t(first, second, test.tail), shared, "paired_t");
  });
}

constexpr Work welch_1947{"Welch, 1947",
                          "Welch BL (1947). The generalization of Student's problem when several different "
                          "population variances are involved. Biometrika 34:28–35."};

std::string t_method(const TestOutcome& outcome, MethodsText& text) {
  const TestSettings& test = outcome.test;
  if (test.test == "one_sample_t") return "one-sample t-tests";
  return test.test == "paired_t" ? "paired t-tests"
                                 : fmt::format("Welch's t-tests ({})", text.cite(welch_1947));
}

std::string t_in_words(std::string_view t, std::string_view d, const Term& term, const TestWords& words) {
  return apa::parts({fmt::format("{}({}) = {}", t, apa::df(term["df"]), apa::number(term["t"])),
                     words.p(term), "difference = " + words.amount(term["difference"]),
                     apa::interval(term["ci_low"], term["ci_high"]),
                     apa::stated(d, apa::number(term["cohen_d"]))});
}

std::string one_sample_result(const Term& term, const TestWords& words) {
  const std::string mu = apa::exact(words.test.mu) + words.unit;
  return fmt::format("{} ({}) {}, {}", words.what, words.mean(term["mean"], term["sd"], term["n"]),
                     words.verdict(term, term["t"], "from " + mu, "than " + mu),
                     t_in_words("t", "d", term, words));
}

std::string paired_t_result(const Term& term, const TestWords& words) {
  return words.levels_compared(term, term["t"]) + ", " + t_in_words("paired t", "dz", term, words);
}

std::string welch_t_result(const Term& term, const TestWords& words) {
  return words.levels_compared(term, term["t"]) + ", " + t_in_words("Welch's t", "d", term, words);
}

}  // namespace

TestKind one_sample_t_kind() {
  return {.name = "one_sample_t",
          .run = run_one_sample,
          .method = t_method,
          .result = one_sample_result,
          .effects = {{"difference", 0.0}},
          .compares = Compares::nothing,
          .terms_are = TermsAre::levels,
          .takes_tail = true,
          .settings = {codec::field("mu", &TestSettings::mu, codec::number(-1e12, 1e12),
                                    "What `one_sample_t` tests the mean against, after any `transform`.")},
          .check_others =
              [](const TestSettings& test, const Rules& rules) {
                rules.forbid(test.mu != 0, R"(takes no "mu", which is for one_sample_t)");
              },
          .draw =
              [](const TestSettings& test, const Terms&, const ValuesByCell&, TestFigure& figure) {
                figure.reference = {test.mu, "the value tested against"};
              }};
}

TestKind paired_t_kind() {
  return {.name = "paired_t",
          .run = run_paired_t,
          .method = t_method,
          .result = paired_t_result,
          .effects = {{"difference", 0.0}},
          .takes_tail = true,
          .values_needed = one_pair,
          .figure = {.joins_subjects = true}};
}

TestKind welch_t_kind() {
  return {.name = "welch_t",
          .run = run_welch_t,
          .method = t_method,
          .result = welch_t_result,
          .effects = {{"difference", 0.0}},
          .takes_tail = true};
}

}  // namespace kardia
