// Correlations: plain, partial, of ranks, and within subjects.
#include <algorithm>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/least_squares.hpp"
#include "kardia/stats/tests.hpp"
#include "kardia/text/error.hpp"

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

}  // namespace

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
  return correlation(mid_ranks(x), mid_ranks(y), ranked);
}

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

}  // namespace kardia
