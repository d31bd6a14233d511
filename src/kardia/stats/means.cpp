// Descriptions and tests of means.
#include <algorithm>
#include <numeric>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {
namespace {

Statistics t_test(double n, double difference, double standard_error, double df, double spread, Tail tail,
                  std::string_view too_few) {
  const double margin = student_quantile(tail == Tail::two ? 0.975 : 0.95, df) * standard_error;
  const Value unbounded = missing("a one-tailed interval has no bound on this side");
  const double t = difference / standard_error;
  return explained({{"n", n},
                    {"difference", difference},
                    {"ci_low", tail == Tail::less ? unbounded : Value(difference - margin)},
                    {"ci_high", tail == Tail::greater ? unbounded : Value(difference + margin)},
                    {"t", t},
                    {"df", df > 0 ? df : no_value},
                    {"p", tail_p(student_two_sided_p(t, df), t, tail)},
                    {"cohen_d", difference / spread}},
                   too_few.empty() ? "the values do not vary" : too_few);
}

}  // namespace

double tail_p(double two_sided, double statistic, Tail tail) {
  if (tail == Tail::two) return two_sided;
  return (statistic > 0) == (tail == Tail::greater) ? two_sided / 2 : 1 - two_sided / 2;
}

Value statistic(const Statistics& statistics, std::string_view name) {
  for (const auto& [own, value] : statistics)
    if (own == name) return value;
  return {};
}

Statistics explained(Statistics statistics, std::string_view reason) {
  for (auto& [name, value] : statistics)
    if (!value.known() && value.note.empty()) value = {no_value, std::string(reason)};
  return statistics;
}

Statistics followed_by(Statistics statistics, const Statistics& more) {
  statistics.insert(statistics.end(), more.begin(), more.end());
  return statistics;
}

Numbers paired_differences(NumberSpan first, NumberSpan second) {
  Numbers result(first.size());
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = first[i] - second[i];
  return result;
}

double spread_or_nan(double spread, double magnitude) {
  return spread > 10 * std::numeric_limits<double>::epsilon() * std::abs(magnitude) ? spread : no_value;
}

Statistics describe(Numbers values) {
  std::sort(values.begin(), values.end());
  return explained({{"n", real(values.size())},
                    {"mean", mean(values)},
                    {"sd", standard_deviation(values)},
                    {"median", quantile_of_sorted(values, 0.5)},
                    {"q1", quantile_of_sorted(values, 0.25)},
                    {"q3", quantile_of_sorted(values, 0.75)}},
                   "there are too few values");
}

Statistics describe_both(NumberSpan first, NumberSpan second) {
  return explained({{"n_first", real(first.size())},
                    {"mean_first", mean(first)},
                    {"sd_first", standard_deviation(first)},
                    {"n_second", real(second.size())},
                    {"mean_second", mean(second)},
                    {"sd_second", standard_deviation(second)}},
                   "there are too few values");
}

Statistics one_sample_t(NumberSpan values, double mu, Tail tail) {
  const double n = real(values.size());
  const double spread = spread_or_nan(standard_deviation(values), mean(values));
  const Statistics test = t_test(n, mean(values) - mu, spread / std::sqrt(n), n - 1, spread, tail,
                                 n < 2 ? "the test needs two values" : "");
  return explained(followed_by(test, {{"mean", mean(values)}, {"sd", standard_deviation(values)}}),
                   "there are too few values");
}

Statistics paired_t(NumberSpan first, NumberSpan second, Tail tail) {
  const Numbers changes = paired_differences(first, second);
  const double n = real(changes.size());
  const double spread = spread_or_nan(standard_deviation(changes),
                                      std::sqrt((sum_of_squares(first) + sum_of_squares(second)) / n));
  return t_test(n, mean(changes), spread / std::sqrt(n), n - 1, spread, tail,
                n < 2 ? "the test needs two complete pairs" : "");
}

Statistics welch_t(NumberSpan first, NumberSpan second, Tail tail) {
  const double n1 = real(first.size());
  const double n2 = real(second.size());
  const double v1 = variance(first) / n1;
  const double v2 = variance(second) / n2;
  const double error =
      spread_or_nan(std::sqrt(v1 + v2), std::max(std::abs(mean(first)), std::abs(mean(second))));
  const double pooled =
      std::isnan(error) ? no_value : std::sqrt((n1 * (n1 - 1) * v1 + n2 * (n2 - 1) * v2) / (n1 + n2 - 2));
  return t_test(n1 + n2, mean(first) - mean(second), error,
                square(square(error)) / (square(v1) / (n1 - 1) + square(v2) / (n2 - 1)), pooled, tail,
                std::min(n1, n2) < 2 ? "the test needs two values in each group" : "");
}

Numbers holm_adjusted(NumberSpan p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return p_values[a] < p_values[b]; });
  Numbers adjusted(p_values.size());
  double highest = 0;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    highest = std::max(highest, real(order.size() - rank) * p_values[order[rank]]);
    adjusted[order[rank]] = std::min(highest, 1.0);
  }
  return adjusted;
}

}  // namespace kardia
