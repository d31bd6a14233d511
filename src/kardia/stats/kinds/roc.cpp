// The area under the ROC curve with DeLong's interval, and Youden's threshold.
#include <algorithm>
#include <map>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/cases.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/stats/test_kind.hpp"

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

Statistics roc(NumberSpan first, NumberSpan second, std::size_t at_both_levels) {
  const double m = real(first.size());
  const double n = real(second.size());
  const std::vector<RocStep> steps = roc_steps(first, second);
  Statistics statistics = followed_by(area_under_curve(steps, m, n), youden_point(steps, m, n));
  if (first.empty() || second.empty())
    for (auto& [name, value] : statistics) value = missing("a group has no value");
  for (auto& [name, value] : statistics)
    if (at_both_levels > 0 && name.starts_with("ci_"))
      value = missing("DeLong's interval needs different subjects at the two levels");
  return followed_by({{"n", m + n}}, statistics);
}

Terms run_roc(const TestSettings& test, const TestData& data, Seed /*seed*/) {
  return of_groups(test, data.rows, roc);
}

constexpr Work delong{
    "DeLong et al., 1988",
    "DeLong ER, DeLong DM, Clarke-Pearson DL (1988). Comparing the areas under two or more correlated "
    "receiver operating characteristic curves: a nonparametric approach. Biometrics 44:837–845."};
constexpr Work youden{"Youden, 1950", "Youden WJ (1950). Index for rating diagnostic tests. Cancer 3:32–35."};

std::string roc_method(const TestOutcome& /*outcome*/, MethodsText& text) {
  return fmt::format("ROC curves with DeLong's interval ({}) and Youden's threshold ({})", text.cite(delong),
                     text.cite(youden));
}

std::string roc_result(const Term& term, const TestWords& words) {
  const std::string auc = apa::bounded(term["auc"]);
  const std::string area =
      apa::parts({"AUC = " + auc, apa::interval(term["ci_low"], term["ci_high"], apa::bounded), term.n()});
  const std::string levels = words.first + " from " + words.second;
  // An interval of no width comes of perfect separation, and says nothing of chance.
  if (!(term["ci_low"] < term["ci_high"]))
    return fmt::format(
        "the area under the ROC curve for telling {} by higher values of {} was {}, {}, with no usable "
        "confidence interval",
        levels, words.what, auc, term.n());
  if (term["ci_low"] <= 0.5 && term["ci_high"] >= 0.5)
    return fmt::format("{} did not tell {} significantly better than chance, {}", words.what, levels, area);
  std::string clause = fmt::format("{} told {}, with {} values for the former, {}", words.what, levels,
                                   higher_or_lower(term["auc"] - 0.5), area);
  if (term["auc"] < 0.5 || std::isnan(term["threshold"])) return clause;
  return fmt::format("{}; at Youden's threshold of {}, sensitivity was {} and specificity {}", clause,
                     words.amount(term["threshold"]), apa::bounded(term["sensitivity"]),
                     apa::bounded(term["specificity"]));
}

// The threshold falls from above the highest value to the lowest. Ties make a slanted step.
Curve roc_curve(NumberSpan first, NumberSpan second) {
  constexpr std::size_t most_corners = 1000;
  const std::vector<RocStep> steps = roc_steps(first, second);
  Curve corners{.x = {0}, .y = {0}};
  double hits = 0;
  double alarms = 0;
  for (std::size_t left = steps.size(); left-- > 0;) {
    hits += steps[left].first;
    alarms += steps[left].second;
    if (left % (steps.size() / most_corners + 1) != 0) continue;
    corners.x.push_back(alarms / real(second.size()));
    corners.y.push_back(hits / real(first.size()));
  }
  return corners;
}

void draw_roc(const TestSettings& test, const Terms& terms, const ValuesByCell& values, TestFigure& figure) {
  const auto found = [&](std::string_view name) { return statistic(terms[0].second, name).number; };
  if (values.size() < 2) return;
  figure.reference = {found("threshold"), "Youden's threshold"};
  figure.square = {
      .x_title = "1 − specificity",
      .y_title = "Sensitivity",
      .curve = roc_curve(values.at({test.levels[0]}), values.at({test.levels[1]})),
      .dot = {1 - found("specificity"), found("sensitivity")},
      .label = fmt::format("AUC = {:.2f}", found("auc")),
      .caption = fmt::format("A high value is taken for {}. Dot: Youden's threshold. Dashed: chance.",
                             test.levels[0])};
}

void add_roc_cautions(const Statistics& statistics, Strings& cautions) {
  if (std::min(statistic(statistics, "n_first").number, statistic(statistics, "n_second").number) < 20)
    add_unique(cautions,
               "with under 20 in a group, DeLong's interval is somewhat too narrow; judge the difference "
               "by rank_sum");
}

}  // namespace

TestKind roc_kind() {
  return {.name = "roc",
          .run = run_roc,
          .method = roc_method,
          .result = roc_result,
          .effects = {{"auc", 0.5}},
          .main_statistic = "auc",
          .family_statistic = "",
          .add_cautions = add_roc_cautions,
          .figure = {.shows_medians = true},
          .draw = draw_roc};
}

}  // namespace kardia
