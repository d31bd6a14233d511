#include "kardia/stats/design.hpp"

#include <algorithm>
#include <set>

#include "kardia/stats/least_squares.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// Steps to the next combination of levels. False after the last.
bool next_cell(const std::vector<DesignFactor>& factors, Indices& cell) {
  for (std::size_t f = factors.size(); f-- > 0;) {
    if (++cell[f] < factors[f].levels.size()) return true;
    cell[f] = 0;
  }
  return false;
}

// The first combination of levels that is not among `filled`, in words.
std::optional<std::string> first_empty_cell(const std::vector<DesignFactor>& factors,
                                            const std::set<Indices>& filled) {
  Indices cell(factors.size());
  while (filled.contains(cell))
    if (!next_cell(factors, cell)) return std::nullopt;
  Strings parts;
  for (std::size_t f = 0; f < factors.size(); ++f)
    parts.push_back(factors[f].name + " " + quote(factors[f].levels[cell[f]]));
  return join(parts, " and ");
}

void require_filled_groups(const Design& design) {
  std::vector<DesignFactor> between = design.factors;
  std::erase_if(between, [](const DesignFactor& factor) { return factor.is_within; });
  if (between.empty()) return;
  std::set<Indices> filled;
  for (const std::string& subject : design.subjects) {
    Indices cell;
    for (const DesignFactor& factor : between) cell.push_back(factor.level_of_subject.at(subject));
    filled.insert(cell);
  }
  if (const auto empty = first_empty_cell(between, filled))
    fail("the design has an empty cell: no subject with {} has every value and covariate", *empty);
}

// Each column times each of the factor's sum contrasts.
std::vector<Numbers> crossed(const std::vector<Numbers>& columns, const DesignFactor& factor,
                             const Strings& subjects) {
  const std::size_t last = factor.levels.size() - 1;
  std::vector<Numbers> products;
  for (const Numbers& column : columns) {
    for (std::size_t level = 0; level < last; ++level) {
      Numbers& product = products.emplace_back(column);
      for (std::size_t s = 0; s < subjects.size(); ++s) {
        const std::size_t own = factor.level_of_subject.at(subjects[s]);
        if (own != level) product[s] *= own == last ? -1 : 0;
      }
    }
  }
  return products;
}

void require_estimable(const Design& design, const std::vector<GroupTerm>& terms) {
  std::size_t parameters = 0;
  for (const GroupTerm& term : terms) parameters += term.columns.size();
  if (design.subjects.size() <= parameters) {
    fail(
        "the design cannot be estimated: its groups and covariates need {} complete subjects, and there are "
        "{}",
        parameters + 1, design.subjects.size());
  }
  // With every cell filled, only a covariate can depend on the other columns.
  Basis basis;
  for (const GroupTerm& term : terms) {
    if (!term.covariate) {
      for (const Numbers& column : term.columns) basis.add(column);
    } else if (const auto& [name, values] = design.covariates[*term.covariate]; !basis.add(values)) {
      fail(
          "the design cannot be estimated: the covariate {} is constant, or follows from the groups and the "
          "other covariates",
          quote(name));
    }
  }
}

}  // namespace

std::vector<DesignFactor> find_factors(const TestSettings& test, const Table& rows) {
  const std::size_t subject = rows.column("subject");
  std::vector<DesignFactor> factors;
  for (const std::string& name : test.by) {
    DesignFactor factor{.name = name, .levels = factors.empty() ? test.levels : Strings{}};
    const std::size_t column = rows.column(name);
    if (factor.levels.empty())
      for (std::size_t row = 0; row < rows.rows(); ++row) add_unique(factor.levels, rows.label(row, column));
    if (factor.levels.size() < 2)
      fail("{} needs two levels and the chosen rows have {}", name, quote_list(factor.levels));
    for (std::size_t row = 0; row < rows.rows(); ++row) {
      const std::size_t level = level_index(name, factor.levels, rows.label(row, column)).value();
      if (factor.level_of_subject.try_emplace(rows.label(row, subject), level).first->second != level)
        factor.is_within = true;
    }
    if (factor.is_within) factor.level_of_subject.clear();
    factors.push_back(std::move(factor));
  }
  return factors;
}

void require_filled_cells(const std::vector<DesignFactor>& factors, const Table& rows) {
  std::set<Indices> filled;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    if (std::isnan(rows.number(row, rows.column("value")))) continue;
    Indices cell;
    for (const DesignFactor& factor : factors)
      cell.push_back(
          level_index(factor.name, factor.levels, rows.label(row, rows.column(factor.name))).value());
    filled.insert(cell);
  }
  if (const auto empty = first_empty_cell(factors, filled))
    fail("the design has an empty cell: there is no value with {}; leave out a level or a factor", *empty);
}

std::vector<Indices> factor_subsets(const Design& design, bool within) {
  std::vector<Indices> subsets(1);
  for (std::size_t f = 0; f < design.factors.size(); ++f) {
    if (design.factors[f].is_within != within) continue;
    for (Indices subset : std::vector(subsets)) {
      subset.push_back(f);
      subsets.push_back(std::move(subset));
    }
  }
  return subsets;
}

std::vector<GroupTerm> group_terms(const Design& design) {
  require_filled_groups(design);
  std::vector<GroupTerm> terms;
  for (const Indices& subset : factor_subsets(design, /*within=*/false)) {
    GroupTerm term{.factors = subset, .columns = {Numbers(design.subjects.size(), 1)}};
    for (const std::size_t f : subset)
      term.columns = crossed(term.columns, design.factors[f], design.subjects);
    terms.push_back(std::move(term));
  }
  for (std::size_t c = 0; c < design.covariates.size(); ++c)
    terms.push_back({.covariate = c, .columns = {centred(design.covariates[c].second)}});
  // Without groups, too few subjects give empty statistics with a reason, as in a paired test.
  if (terms.size() > 1) require_estimable(design, terms);
  return terms;
}

}  // namespace kardia
