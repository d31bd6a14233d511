// The area under the ROC curve with DeLong's interval, and Youden's threshold.
#include <algorithm>
#include <map>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {
namespace {

// Values that are tied with each other.
struct RocStep {
  double value = 0, first = 0, second = 0;
};

std::vector<RocStep> roc_steps(NumberSpan first, NumberSpan second) {
  Numbers all(first.begin(), first.end());
  all.insert(all.end(), second.begin(), second.end());
  const Numbers ranks = mid_ranks(all);
  std::map<double, RocStep> by_rank;
  for (std::size_t i = 0; i < all.size(); ++i) {
    RocStep& step = by_rank[ranks[i]];
    step.value = all[i];
    ++(i < first.size() ? step.first : step.second);
  }
  std::vector<RocStep> steps;
  steps.reserve(by_rank.size());
  for (const auto& [rank, step] : by_rank) steps.push_back(step);
  return steps;
}

Statistics area_under_curve(const std::vector<RocStep>& steps, double m, double n) {
  // For each value, the share of the other group with which it is in the expected order.
  Numbers of_first;
  Numbers of_second;
  double second_below = 0;
  for (const RocStep& step : steps) {
    const double first_above = m - real(of_first.size()) - step.first;
    of_first.insert(of_first.end(), static_cast<std::size_t>(step.first),
                    (second_below + step.second / 2) / n);
    of_second.insert(of_second.end(), static_cast<std::size_t>(step.second),
                     (first_above + step.first / 2) / m);
    second_below += step.second;
  }
  const double auc = mean(of_first);
  const double margin = normal_quantile(0.975) * std::sqrt(variance(of_first) / m + variance(of_second) / n);
  const std::string note =
      margin == 0 ? "DeLong's variance is 0, so this interval understates the uncertainty" : "";
  return explained({{"auc", auc},
                    {"ci_low", {std::clamp(auc - margin, 0.0, 1.0), note}},
                    {"ci_high", {std::clamp(auc + margin, 0.0, 1.0), note}}},
                   "the interval needs two values in each group");
}

Statistics youden_point(const std::vector<RocStep>& steps, double m, double n) {
  Value threshold;
  double sensitivity = no_value;
  double specificity = no_value;
  double first_above = m;
  double second_below = 0;
  double best = m * n;  // of chance; whole numbers, so that equal indices are equal
  for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
    first_above -= steps[i].first;
    second_below += steps[i].second;
    const double index = first_above * n + second_below * m;
    if (index == best && threshold.known()) threshold.note = "the lowest of several that are equally good";
    if (index <= best) continue;
    best = index;
    threshold = (steps[i].value + steps[i + 1].value) / 2;
    sensitivity = first_above / m;
    specificity = second_below / n;
  }
  return explained({{"threshold", threshold}, {"sensitivity", sensitivity}, {"specificity", specificity}},
                   "no threshold beats chance; put the level with the higher values first");
}

}  // namespace

Statistics roc(NumberSpan first, NumberSpan second) {
  const double m = real(first.size());
  const double n = real(second.size());
  const std::vector<RocStep> steps = roc_steps(first, second);
  Statistics statistics = followed_by(area_under_curve(steps, m, n), youden_point(steps, m, n));
  if (first.empty() || second.empty())
    for (auto& [name, value] : statistics) value = missing("a group has no value");
  return followed_by({{"n", m + n}}, statistics);
}

}  // namespace kardia
