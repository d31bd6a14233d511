// Wilcoxon's tests, as R's wilcox.test makes them: exact below 50 values without ties or zeros, and
// otherwise normal, with corrections for ties and continuity.
#include <algorithm>
#include <numeric>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {
namespace {

constexpr std::size_t exact_below = 50;

struct RankSum {
  double of_marked = 0;
  double ties = 0;  // the sum of t^3 - t over the groups of equal values
};

// Values closer than this are equal but for rounding, as in a table printed to ten digits.
double tie_tolerance(NumberSpan first, NumberSpan second) {
  double magnitude = 0;
  for (const NumberSpan values : {first, second})
    for (const double value : values) magnitude = std::max(magnitude, std::abs(value));
  return 1e-9 * magnitude;
}

RankSum sum_ranks(std::vector<std::pair<double, bool>> marked_values, double tolerance) {
  std::sort(marked_values.begin(), marked_values.end());
  RankSum sum;
  for (std::size_t first = 0, last = 0; first < marked_values.size(); first = last) {
    double marked = 0;
    for (; last < marked_values.size() &&
           (last == first || marked_values[last].first - marked_values[last - 1].first <= tolerance);
         ++last)
      marked += marked_values[last].second ? 1 : 0;
    const double tied = real(last - first);
    sum.of_marked += marked * real(first + last + 1) / 2;
    sum.ties += tied * tied * tied - tied;
  }
  return sum;
}

// `ways[w]` counts the arrangements that give w. The distribution is symmetric.
double exact_p(const Numbers& ways, double w) {
  const auto tail = static_cast<std::ptrdiff_t>(std::min(w, real(ways.size() - 1) - w));
  return std::min(1.0, 2 * std::accumulate(ways.begin(), ways.begin() + tail + 1, 0.0) /
                           std::accumulate(ways.begin(), ways.end(), 0.0));
}

Value normal_p(double offset, double spread) {
  if (!(spread > 0)) return missing("all values are tied");
  return {2 * normal_upper_tail(std::max(std::abs(offset) - 0.5, 0.0) / std::sqrt(spread)),
          "normal approximation"};
}

Numbers signed_rank_ways(std::size_t n) {
  Numbers ways(n * (n + 1) / 2 + 1);
  ways[0] = 1;
  for (std::size_t rank = 1; rank <= n; ++rank)
    for (std::size_t w = ways.size() - 1; w >= rank; --w) ways[w] += ways[w - rank];
  return ways;
}

// After step j, ways[i] is the distribution for groups of i and j: the largest value is in one or the other.
Numbers rank_sum_ways(std::size_t m, std::size_t n) {
  std::vector<Numbers> ways(m + 1, Numbers(m * n + 1));
  for (Numbers& row : ways) row[0] = 1;
  for (std::size_t j = 1; j <= n; ++j)
    for (std::size_t i = 1; i <= m; ++i)
      for (std::size_t w = j; w <= i * j; ++w) ways[i][w] += ways[i - 1][w - j];
  return ways[m];
}

}  // namespace

Statistics signed_rank(NumberSpan first, NumberSpan second) {
  std::vector<std::pair<double, bool>> sizes;
  const double tolerance = tie_tolerance(first, second);
  for (const double change : paired_differences(first, second))
    if (std::abs(change) > tolerance) sizes.emplace_back(std::abs(change), change > 0);
  if (first.empty()) return explained({{"n", 0}, {"w", {}}, {"p", {}}}, "there is no complete pair");
  const double n = real(sizes.size());
  const RankSum sum = sum_ranks(sizes, tolerance);
  const bool exact = sizes.size() == first.size() && sizes.size() < exact_below && sum.ties == 0;
  return {{"n", real(first.size())},
          {"w", sum.of_marked},
          {"p", exact ? exact_p(signed_rank_ways(sizes.size()), sum.of_marked)
                      : normal_p(sum.of_marked - n * (n + 1) / 4,
                                 n * (n + 1) * (2 * n + 1) / 24 - sum.ties / 48)}};
}

Statistics rank_sum(NumberSpan first, NumberSpan second) {
  const double m = real(first.size());
  const double n = real(second.size());
  if (first.empty() || second.empty())
    return explained({{"n", m + n}, {"w", {}}, {"p", {}}}, "a group has no value");
  std::vector<std::pair<double, bool>> values;
  for (const double value : first) values.emplace_back(value, /*is_marked=*/true);
  for (const double value : second) values.emplace_back(value, /*is_marked=*/false);
  const RankSum sum = sum_ranks(values, tie_tolerance(first, second));
  const double w = sum.of_marked - m * (m + 1) / 2;
  const bool exact = std::max(first.size(), second.size()) < exact_below && sum.ties == 0;
  return {
      {"n", m + n},
      {"w", w},
      {"p", exact ? exact_p(rank_sum_ways(first.size(), second.size()), w)
                  : normal_p(w - m * n / 2, m * n / 12 * (m + n + 1 - sum.ties / ((m + n) * (m + n - 1))))}};
}

}  // namespace kardia
