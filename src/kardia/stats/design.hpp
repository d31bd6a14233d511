// The design of an analysis of variance: its factors, who is in which group, and the covariates.
#pragma once
#include <map>

#include "kardia/stats/selection.hpp"

namespace kardia {

struct DesignFactor {
  std::string name;
  Strings levels;
  bool is_within = false;
  std::map<std::string, std::size_t> level_of_subject;  // if it varies between subjects
};

struct Design {
  std::vector<DesignFactor> factors;
  Strings subjects;
  Named<Numbers> covariates;  // one value for each subject
};

// A term that varies between subjects, with its columns in the model. The intercept has no factor or
// covariate.
struct GroupTerm {
  Indices factors;
  std::optional<std::size_t> covariate;
  std::vector<Numbers> columns;
};

// Those of `by`. One varies within subjects if any subject has rows at two of its levels.
// Throws if a factor has fewer than two levels.
std::vector<DesignFactor> find_factors(const TestSettings& test, const Table& rows);
// Throws if a combination of levels has no value.
void require_filled_cells(const std::vector<DesignFactor>& factors, const Table& rows);
// Every subset of the factors of one kind, from the empty one on.
std::vector<Indices> factor_subsets(const Design& design, bool within);
// With sum contrasts and centred covariates. Throws if they cannot be estimated.
std::vector<GroupTerm> group_terms(const Design& design);

}  // namespace kardia
