// Wilcoxon's tests of pairs and of two groups.
#include "kardia/stats/cases.hpp"
#include "kardia/stats/cautions.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

Statistics medians_of_both(NumberSpan first, NumberSpan second) {
  return explained({{"median_first", median({first.begin(), first.end()})},
                    {"median_second", median({second.begin(), second.end()})}},
                   "there are too few values");
}

Terms run_signed_rank(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  return of_pairs(test, data.rows, [&](NumberSpan first, NumberSpan second) {
    const Statistics found =
        noting_least_p(signed_rank(first, second, test.tail), 2 / std::exp2(real(first.size())), test.tail);
    return followed_by(followed_by(found, describe_both(first, second)), medians_of_both(first, second));
  });
}

Terms run_rank_sum(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  return of_groups(test, data.rows, [&](NumberSpan first, NumberSpan second, std::size_t shared) {
    const Statistics found =
        noting_least_p(rank_sum(first, second, test.tail),
                       2 / combinations(first.size() + second.size(), first.size()), test.tail);
    return followed_by(noting_shared(found, shared, "signed_rank"), medians_of_both(first, second));
  });
}

constexpr Work wilcoxon{
    "Wilcoxon, 1945",
    "Wilcoxon F (1945). Individual comparisons by ranking methods. Biometrics Bulletin 1:80–83."};

std::string rank_method(const TestOutcome& outcome, MethodsText& text) {
  const TestSettings& test = outcome.test;
  return fmt::format("Wilcoxon {} tests ({})", test.test == "rank_sum" ? "rank-sum" : "signed-rank",
                     text.cite(wilcoxon));
}

// Pairs without a difference leave the ranking, and their number is not stored. So a W below its expectation
// for all pairs shows "lower" only if the test was exact, which means no such pairs, or if W is too small to
// be significantly high for any number of pairs. The means cannot stand in, since they may disagree with the
// ranks.
double sign_of_signed_ranks(const Term& term) {
  if (term["w"] > term["n"] * (term["n"] + 1) / 4) return 1;
  return term.note("p").empty() || term["w"] < 15 ? -1 : 0;
}

std::string signed_rank_result(const Term& term, const TestWords& words) {
  return fmt::format("{} in a Wilcoxon signed-rank test, W = {}, {}",
                     words.levels_compared(term, sign_of_signed_ranks(term)), term["w"], words.p(term));
}

std::string rank_sum_result(const Term& term, const TestWords& words) {
  return fmt::format("{} in a Wilcoxon rank-sum test, W = {}, {}",
                     words.levels_compared(term, term["w"] - term["n_first"] * term["n_second"] / 2),
                     term["w"], words.p(term));
}

}  // namespace

TestKind signed_rank_kind() {
  return {.name = "signed_rank",
          .run = run_signed_rank,
          .method = rank_method,
          .result = signed_rank_result,
          .effects = {{"w", std::nullopt}},
          .takes_tail = true,
          .values_needed = one_pair,
          .figure = {.shows_medians = true, .joins_subjects = true}};
}

TestKind rank_sum_kind() {
  return {.name = "rank_sum",
          .run = run_rank_sum,
          .method = rank_method,
          .result = rank_sum_result,
          .effects = {{"w", std::nullopt}},
          .takes_tail = true,
          .figure = {.shows_medians = true}};
}

}  // namespace kardia
