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

// Calls `visit` with the rank of each group of equal values, and with their positions.
template <class Visit>
void for_each_tie(NumberSpan values, double tolerance, const Visit& visit) {
  Indices order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    ++last;
    while (last < order.size() && values[order[last]] - values[order[last - 1]] <= tolerance) ++last;
    visit(real(first + last + 1) / 2, std::span<const std::size_t>(order).subspan(first, last - first));
  }
}

RankSum sum_ranks(const std::vector<std::pair<double, bool>>& marked_values, double tolerance) {
  Numbers values;
  for (const auto& [value, is_marked] : marked_values) values.push_back(value);
  RankSum sum;
  for_each_tie(values, tolerance, [&](double rank, std::span<const std::size_t> positions) {
    for (const std::size_t i : positions) sum.of_marked += marked_values[i].second ? rank : 0;
    const double tied = real(positions.size());
    sum.ties += tied * tied * tied - tied;
  });
  return sum;
}

// `ways[w]` counts the arrangements that give w. The distribution is symmetric.
double exact_p(const Numbers& ways, double w, Tail tail) {
  const auto at_most = [&](double most) {
    return std::accumulate(ways.begin(), ways.begin() + static_cast<std::ptrdiff_t>(most) + 1, 0.0) /
           std::accumulate(ways.begin(), ways.end(), 0.0);
  };
  const double mirrored = real(ways.size() - 1) - w;
  if (tail == Tail::two) return std::min(1.0, 2 * at_most(std::min(w, mirrored)));
  return at_most(tail == Tail::less ? w : mirrored);
}

Value normal_p(double offset, double spread, Tail tail) {
  if (!(spread > 0)) return missing("all values are tied");
  const double sd = std::sqrt(spread);
  return {tail == Tail::two ? 2 * normal_upper_tail(std::max(std::abs(offset) - 0.5, 0.0) / sd)
                            : normal_upper_tail(((tail == Tail::greater ? offset : -offset) - 0.5) / sd),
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

Numbers mid_ranks(NumberSpan values) {
  Numbers ranks(values.size());
  for_each_tie(values, tie_tolerance(values, {}), [&](double rank, std::span<const std::size_t> positions) {
    for (const std::size_t i : positions) ranks[i] = rank;
  });
  return ranks;
}

Statistics signed_rank(NumberSpan first, NumberSpan second, Tail tail) {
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
          {"p", exact ? exact_p(signed_rank_ways(sizes.size()), sum.of_marked, tail)
                      : normal_p(sum.of_marked - n * (n + 1) / 4,
                                 n * (n + 1) * (2 * n + 1) / 24 - sum.ties / 48, tail)}};
}

Statistics rank_sum(NumberSpan first, NumberSpan second, Tail tail) {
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
  return {{"n", m + n},
          {"w", w},
          {"p", exact ? exact_p(rank_sum_ways(first.size(), second.size()), w, tail)
                      : normal_p(w - m * n / 2, m * n / 12 * (m + n + 1 - sum.ties / ((m + n) * (m + n - 1))),
                                 tail)}};
}

}  // namespace kardia
