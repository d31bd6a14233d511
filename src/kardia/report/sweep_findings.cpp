// Picks each test's effect, interval and significance out of the variants' statistics.
#include "kardia/report/sweep_findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

constexpr double sweep_alpha = 0.05;

// The rows of one term in one variant.
struct TermRows {
  std::string name, test, term;
  std::map<std::string, double> values;
  std::string direction;

  double value(const std::string& statistic) const {
    return values.contains(statistic) ? values.at(statistic) : SweepEstimate::absent;
  }
  const EffectKind* effect_kind() const {
    for (const EffectKind& kind : test_kind(test).effects)
      if (values.contains(kind.name)) return &kind;
    return nullptr;
  }
};

// Clusters differ among variants, so a test's heaviest one stands for it.
void keep_heaviest_clusters(std::vector<TermRows>& terms) {
  const auto weight = [](const TermRows& rows) { return std::fmax(std::abs(rows.value("mass")), -1.0); };
  std::vector<TermRows> kept;
  for (TermRows& rows : terms) {
    if (rows.test == "cluster") rows.term.clear();
    if (rows.test != "cluster" || kept.empty() || kept.back().name != rows.name)
      kept.push_back(std::move(rows));
    else if (weight(rows) > weight(kept.back()))
      // The test as a whole comes first, and its n and its adjusted p are those of its heaviest cluster.
      for (const auto& [statistic, value] : rows.values) kept.back().values[statistic] = value;
  }
  terms = std::move(kept);
}

std::vector<TermRows> terms_in(const Table& table) {
  std::vector<TermRows> terms;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto text = [&](const char* column) { return table.label(row, table.column(column)); };
    if (terms.empty() || terms.back().name != text("name") || terms.back().term != text("term"))
      terms.push_back({text("name"), text("test"), text("term"), {}});
    terms.back().values[text("statistic")] = parse_number(text("value")).value_or(SweepEstimate::absent);
    if (is_one_of(text("statistic"), {"difference", "slope"}) && !text("value").empty())
      terms.back().direction = text("note");
  }
  keep_heaviest_clusters(terms);
  return terms;
}

// By the most corrected p-value, or else by the interval.
void judge_significance(const TermRows& rows, const EffectKind& kind, SweepEstimate& estimate,
                        Strings& criteria) {
  for (const std::string& name :
       kind.own_p != nullptr ? Strings{kind.own_p} : Strings{"p_holm", "p_gg", "p"}) {
    if (std::isnan(rows.value(name))) continue;
    estimate.p = rows.value(name);
    estimate.is_significant = estimate.p < sweep_alpha;
    add_unique(criteria, fmt::format("{} < {}", name, sweep_alpha));
    return;
  }
  if (kind.own_p != nullptr || !kind.no_effect || std::isnan(estimate.low) || std::isnan(estimate.high))
    return;
  estimate.is_significant = estimate.low > *kind.no_effect || estimate.high < *kind.no_effect;
  add_unique(criteria, fmt::format("the interval excludes {}", *kind.no_effect));
}

// Levels that the test does not name come in the order of the subjects, which a variant may change. A
// direction reads as in "a minus b, of c minus d".
bool is_reversed(const std::string& direction, const std::string& first) {
  const Strings own = split(replace_all(direction, ", of ", "\n"), '\n');
  const Strings usual = split(replace_all(first, ", of ", "\n"), '\n');
  bool is_odd = false;
  for (std::size_t i = 0; i < own.size() && own.size() == usual.size(); ++i) {
    const Strings levels = split(replace_all(own[i], " minus ", "\n"), '\n');
    if (levels.size() == 2 && usual[i] == levels[1] + " minus " + levels[0]) is_odd = !is_odd;
  }
  return is_odd;
}

SweepEstimate estimate_from(const TermRows& rows, SweepFinding& finding) {
  SweepEstimate estimate{.n = rows.value("n")};
  if (finding.direction.empty()) finding.direction = rows.direction;
  if (const EffectKind* kind = rows.effect_kind()) {
    finding.effect_name = kind->name;
    finding.no_effect = kind->no_effect;
    estimate.effect = rows.value(kind->name);
    estimate.low = rows.value(kind->low);
    estimate.high = rows.value(kind->high);
    if (is_reversed(rows.direction, finding.direction))
      std::tie(estimate.effect, estimate.low, estimate.high) =
          std::tuple(-estimate.effect, -estimate.high, -estimate.low);
    judge_significance(rows, *kind, estimate, finding.criteria);
  }
  if (rows.test != "cluster") return estimate;
  if (!std::isnan(rows.value("start_s"))) {
    estimate.remark = fmt::format("from {} to {} s", rows.value("start_s"), rows.value("end_s"));
  } else if (rows.value("n") > 1) {
    estimate.remark = "no cluster";
    estimate.is_significant = false;
    if (finding.criteria.empty()) finding.criteria.push_back(fmt::format("p < {}", sweep_alpha));
  }
  return estimate;
}

// A test that could not run in some variant leaves a row without a term there.
void drop_placeholders(std::vector<SweepFinding>& findings) {
  Strings with_effects;
  for (const SweepFinding& finding : findings)
    if (!finding.effect_name.empty()) add_unique(with_effects, finding.name);
  std::erase_if(findings, [&](const SweepFinding& finding) {
    return finding.effect_name.empty() && contains(with_effects, finding.name);
  });
}

}  // namespace

std::size_t SweepGrid::stride(std::size_t setting) const {
  std::size_t product = 1;
  for (std::size_t later = setting + 1; later < settings.size(); ++later)
    product *= settings[later].second.size();
  return product;
}

std::string SweepGrid::describe(std::size_t variant) const {
  Strings parts;
  for (std::size_t s = 0; s < settings.size(); ++s)
    parts.push_back(settings[s].first + "=" + value(variant, s));
  return join(parts, ", ");
}

std::string SweepFinding::title() const {
  return fmt::format("{}{}{} ({}{})", name, term.empty() ? "" : ", ", term, test,
                     test == "cluster" ? ", the heaviest one" : (direction.empty() ? "" : ": " + direction));
}

std::vector<SweepFinding> sweep_findings(const std::vector<Table>& statistics) {
  std::vector<SweepFinding> findings;
  std::map<Strings, std::size_t> positions;
  for (std::size_t variant = 0; variant < statistics.size(); ++variant) {
    for (const TermRows& rows : terms_in(statistics[variant])) {
      const auto [position, is_new] =
          positions.try_emplace({rows.name, rows.test, rows.term}, findings.size());
      if (is_new) findings.push_back({.name = rows.name, .test = rows.test, .term = rows.term});
      SweepFinding& finding = findings[position->second];
      finding.estimates.resize(statistics.size());
      finding.estimates[variant] = estimate_from(rows, finding);
    }
  }
  drop_placeholders(findings);
  return findings;
}

}  // namespace kardia
