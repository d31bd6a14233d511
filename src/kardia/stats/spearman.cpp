#include "kardia/stats/spearman.hpp"

#include <numeric>
#include <set>

#include "kardia/numeric/distributions.hpp"
#include "kardia/text/text.hpp"

namespace kardia {
namespace {

double squared_rank_differences(NumberSpan first, NumberSpan second) {
  double sum = 0;
  for (std::size_t i = 0; i < first.size(); ++i) sum += square(first[i] - second[i]);
  return sum;
}

// The chance of so large a sum, over all orders.
double share_of_orders(std::size_t n, double least_sum) {
  Numbers ranks(n);
  std::iota(ranks.begin(), ranks.end(), 1.0);
  Numbers order = ranks;
  RunningMoments share;
  do share.add(squared_rank_differences(ranks, order) >= least_sum ? 1 : 0);
  while (std::next_permutation(order.begin(), order.end()));
  return share.mean();
}

double edgeworth_tail(double n, double least_sum) {
  const double b = 1 / n;
  const double x = (6 * (least_sum - 1) / (n * (n * n - 1)) - 1) * std::sqrt(n - 1);
  const double y = x * x;
  const double higher = 0.0879 + 0.0151 * b - y * (0.0072 - 0.0831 * b + y * b * (0.0131 - 4.6e-4 * y));
  const double series =
      0.2274 + b * (0.2531 + 0.1745 * b) + y * (-0.0758 + b * (0.1033 + 0.3932 * b) - y * b * higher);
  return normal_upper_tail(x) + x * b * series * std::exp(-y / 2);
}

}  // namespace

std::optional<double> spearman_p(NumberSpan x_ranks, NumberSpan y_ranks) {
  const std::size_t n = x_ranks.size();
  const auto has_ties = [&](NumberSpan ranks) {
    return std::set<double>(ranks.begin(), ranks.end()).size() < n;
  };
  if (n < 3 || n >= 1290 || has_ties(x_ranks) || has_ties(y_ranks)) return std::nullopt;
  // The distribution is symmetric, so the upper tail serves for both signs.
  const double sum = squared_rank_differences(x_ranks, y_ranks);
  const double far_sum = std::max(sum, real(n * (n * n - 1)) / 3 - sum);
  const double tail = n <= 9 ? share_of_orders(n, far_sum) : edgeworth_tail(real(n), far_sum);
  // Far out, the series falls below the chance of a single order, and even below 0.
  return std::clamp(2 * tail, std::max(2 / std::tgamma(real(n) + 1), 1e-300), 1.0);
}

}  // namespace kardia
