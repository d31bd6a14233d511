// Correlation, Bland and Altman's limits, Lin's concordance, and intraclass correlations.
#include <algorithm>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/cases.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

// Shrout and Fleiss's ICC(2,1) and ICC(3,1), from the mean squares of subjects by levels.
Statistics intraclass_correlations(NumberSpan first, NumberSpan second) {
  const double n = real(first.size());
  const Numbers changes = paired_differences(first, second);
  const double error = variance(changes) / 2;
  const double levels = n * square(mean(changes)) / 2;
  // The mean squares of subjects and of error add up to this, and differ by twice the covariance.
  const double both = square(
      spread_or_nan(std::sqrt(variance(first) + variance(second)), std::hypot(mean(first), mean(second))));
  const double shared = 2 * covariance(first, second);
  return explained({{"icc2", shared / (both + 2 * (levels - error) / n)}, {"icc3", shared / both}},
                   n < 3 ? "the test needs three complete pairs" : "the values do not vary");
}

Statistics agreement(NumberSpan first, NumberSpan second) {
  constexpr double least_acceptable_concordance = 0.9;
  const double n = real(first.size());
  const double z95 = normal_quantile(0.975);
  const double sd1 = spread_or_nan(standard_deviation(first), mean(first));
  const double sd2 = spread_or_nan(standard_deviation(second), mean(second));
  const double r = std::clamp(covariance(first, second) / (sd1 * sd2), -1.0, 1.0);
  const double p =
      std::abs(r) == 1 && n > 2 ? 0 : student_two_sided_p(r * std::sqrt((n - 2) / (1 - r * r)), n - 2);
  const Line line = std::isnan(sd1) ? Line{no_value, no_value, no_value} : fit_line(first, second);
  const Numbers changes = paired_differences(first, second);
  const double bias = mean(changes);
  const double sdd = standard_deviation(changes);

  // Lin (1989), with the corrected variance of 2000. His moments divide by n.
  const double shift = square(bias) / (sd1 * sd2 * (n - 1) / n);
  const double accuracy = 2 / (sd1 / sd2 + sd2 / sd1 + shift);
  const double ccc = r * accuracy;
  const double spread = (1 - r * r) * square(accuracy) * (1 - ccc * ccc) +
                        2 * ccc * ccc * accuracy * (1 - ccc) * shift - square(ccc * accuracy * shift) / 2;
  const double z_error = n > 2 ? spread_or_nan(std::sqrt(spread / (n - 2)) / (1 - ccc * ccc), 0) : no_value;
  const double z = std::atanh(ccc);
  const Statistics statistics =
      explained({{"n", n},
                 {"r", r},
                 {"p", p},
                 {"slope", line.slope},
                 {"intercept", line.intercept},
                 {"bias", bias},
                 {"sdd", sdd},
                 {"loa_low", bias - z95 * sdd},
                 {"loa_high", bias + z95 * sdd},
                 {"ccc", ccc},
                 {"ccc_low", std::tanh(z - z95 * z_error)},
                 {"ccc_high", std::tanh(z + z95 * z_error)},
                 {"ccc_p", normal_upper_tail((z - std::atanh(least_acceptable_concordance)) / z_error)}},
                n < 3 ? "the test needs three complete pairs" : "the values do not vary, or agree exactly");
  return followed_by(statistics, intraclass_correlations(first, second));
}

Terms run_agreement(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  return of_pairs(test, data.rows, agreement);
}

constexpr Work bland{"Bland and Altman, 1986",
                     "Bland JM, Altman DG (1986). Statistical methods for assessing agreement between two "
                     "methods of clinical measurement. Lancet 1:307–310."};
constexpr Work lin{"Lin, 1989",
                   "Lin LI (1989). A concordance correlation coefficient to evaluate reproducibility. "
                   "Biometrics 45:255–268."};
constexpr Work shrout{"Shrout and Fleiss, 1979",
                      "Shrout PE, Fleiss JL (1979). Intraclass correlations: uses in assessing rater "
                      "reliability. Psychological Bulletin 86:420–428."};

std::string agreement_method(const TestOutcome& /*outcome*/, MethodsText& text) {
  return fmt::format("Bland–Altman limits ({}) with Lin's concordance ({}) and intraclass correlations ({})",
                     text.cite(bland), text.cite(lin), text.cite(shrout));
}

std::string agreement_result(const Term& term, const TestWords& words) {
  return apa::parts(
      {fmt::format("{} had a bias of {} ({} minus {})", words.what, words.amount(term["bias"]), words.first,
                   words.second),
       fmt::format("with 95% limits of agreement from {} to {}", apa::number(term["loa_low"]),
                   words.amount(term["loa_high"])),
       apa::stated("Lin's concordance", apa::bounded(term["ccc"])),
       apa::interval(term["ccc_low"], term["ccc_high"], apa::bounded),
       apa::stated("ICC(2,1)", apa::bounded(term["icc2"])),
       std::isnan(term["p"]) ? "" : fmt::format("r = {}, {}", apa::bounded(term["r"]), words.p(term)),
       term.n()});
}

}  // namespace

TestKind agreement_kind() {
  return {.name = "agreement",
          .run = run_agreement,
          .method = agreement_method,
          .result = agreement_result,
          .effects = {{"ccc", 0.0, "ccc_low", "ccc_high", "ccc_p"}},
          .main_statistic = "loa_low",
          .values_needed = one_pair,
          .figure = {.plot = "agreement"}};
}

}  // namespace kardia
