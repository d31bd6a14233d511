// Type III sums of squares with Greenhouse and Geisser's correction, as in R's afex. Each term within
// subjects is a stratum, in which the model of the groups and covariates is fitted anew.
#include "kardia/stats/anova.hpp"

#include <algorithm>
#include <tuple>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/least_squares.hpp"

namespace kardia {
namespace {

using Matrix = std::vector<Numbers>;

struct Stratum {
  Indices factors;
  double dimensions = 1;
  Matrix responses;   // [cell][subject]
  Numbers contrasts;  // each subject's first level minus its second, if every factor has two
  double error = no_value, epsilon = no_value;
};

Matrix transposed(const Matrix& matrix) {
  Matrix result(matrix.empty() ? 0 : matrix[0].size());
  for (const Numbers& row : matrix)
    for (std::size_t j = 0; j < row.size(); ++j) result[j].push_back(row[j]);
  return result;
}

// What is left of one subject's cells once they are centred along these factors and averaged along the
// others.
Numbers project(Numbers cells, const Design& design, const Indices& factors) {
  std::size_t stride = cells.size();
  for (std::size_t f = 0; f < design.factors.size(); ++f) {
    if (!design.factors[f].is_within) continue;
    const bool is_centred = std::find(factors.begin(), factors.end(), f) != factors.end();
    const std::size_t levels = design.factors[f].levels.size();
    stride /= levels;
    for (std::size_t first = 0; first < cells.size(); ++first) {
      if (first / stride % levels != 0) continue;
      double average = 0;
      for (std::size_t level = 0; level < levels; ++level) average += cells[first + level * stride];
      average /= real(levels);
      for (std::size_t level = 0; level < levels; ++level) {
        double& cell = cells[first + level * stride];
        cell = is_centred ? cell - average : average;
      }
    }
  }
  return cells;
}

// The trace of (X'X)^2 equals that of (XX')^2, so take the smaller matrix.
double squared_cross_products(Matrix matrix) {
  if (!matrix.empty() && matrix.size() > matrix[0].size()) matrix = transposed(matrix);
  double sum = 0;
  for (const Numbers& a : matrix)
    for (const Numbers& b : matrix) sum += square(inner(a, b));
  return sum;
}

Stratum make_stratum(const Design& design, const Matrix& subjects, const Indices& factors,
                     const Basis& model) {
  Stratum stratum{.factors = factors};
  for (const std::size_t f : factors) stratum.dimensions *= real(design.factors[f].levels.size() - 1);
  Matrix projected;
  double raw_squares = 0;
  for (const Numbers& cells : subjects) {
    projected.push_back(project(cells, design, factors));
    // Each centring of two levels leaves half of their difference in the first cell.
    stratum.contrasts.push_back(std::ldexp(projected.back()[0], static_cast<int>(factors.size())));
    raw_squares += sum_of_squares(cells);
  }
  stratum.responses = transposed(projected);
  Matrix residuals;
  double error = 0;
  for (const Numbers& response : stratum.responses)
    error += sum_of_squares(residuals.emplace_back(model.residual(response)));
  stratum.error = square(spread_or_nan(std::sqrt(error), std::sqrt(raw_squares)));
  stratum.epsilon =
      std::min(square(stratum.error) / (stratum.dimensions * squared_cross_products(residuals)), 1.0);
  return stratum;
}

// The columns of `last` come last, so that the end of the basis is what they add to all the others.
Basis basis_ending_with(const std::vector<GroupTerm>& terms, const GroupTerm& last) {
  Basis basis;
  for (const GroupTerm& term : terms) {
    if (&term == &last) continue;
    for (const Numbers& column : term.columns) basis.add(column);
  }
  for (const Numbers& column : last.columns) basis.add(column);
  return basis;
}

Indices factors_of(const GroupTerm& term, const Stratum& stratum) {
  Indices factors = term.factors;
  factors.insert(factors.end(), stratum.factors.begin(), stratum.factors.end());
  std::sort(factors.begin(), factors.end());
  return factors;
}

// A term of one degree of freedom has a size and a sign: a difference of adjusted means, or a slope.
Statistics estimate(const Design& design, const GroupTerm& term, const Stratum& stratum, const Basis& basis) {
  Strings differences;
  for (const std::size_t f : factors_of(term, stratum))
    differences.push_back(join(design.factors[f].levels, " minus "));
  double size = no_value;
  double margin = no_value;
  if (!basis.columns().empty()) {
    const Numbers& own = basis.columns().back();
    // The coefficient of a sum contrast is half of the difference.
    const double scale = std::ldexp(1.0, static_cast<int>(term.factors.size())) / inner(own, term.columns[0]);
    const double df = real(design.subjects.size() - basis.columns().size());
    size = scale * inner(own, stratum.contrasts);
    if (!std::isnan(stratum.error))
      margin = student_quantile(0.975, df) * scale *
               std::sqrt(sum_of_squares(basis.residual(stratum.contrasts)) / df);
  }
  return {
      {term.covariate ? "slope" : "difference", {size, std::isnan(size) ? "" : join(differences, ", of ")}},
      {"ci_low", size - margin},
      {"ci_high", size + margin}};
}

Statistics test_term(const Design& design, const GroupTerm& term, const Stratum& stratum,
                     const Basis& basis) {
  const double n = real(design.subjects.size());
  const Matrix& columns = basis.columns();
  double squares = 0;
  for (const Numbers& response : stratum.responses)
    for (std::size_t c = columns.size() - term.columns.size(); c < columns.size(); ++c)
      squares += square(inner(columns[c], response));
  const double df1 = stratum.dimensions * real(term.columns.size());
  const double df2 = n > 1 ? stratum.dimensions * (n - real(columns.size())) : no_value;
  const double f = squares / df1 / (stratum.error / df2);
  Statistics statistics{{"n", n},
                        {"f", f},
                        {"df1", df1},
                        {"df2", df2},
                        {"p", fisher_upper_tail(f, df1, df2)},
                        {"epsilon", stratum.epsilon},
                        {"p_gg", fisher_upper_tail(f, df1 * stratum.epsilon, df2 * stratum.epsilon)},
                        {"partial_eta2", squares / (squares + stratum.error)}};
  if (df1 == 1) statistics = followed_by(statistics, estimate(design, term, stratum, basis));
  return explained(statistics, n < 2 ? "the test needs two subjects with every cell"
                                     : "the effect does not vary between subjects");
}

}  // namespace

Terms analysis_of_variance(const Design& design, const std::vector<Numbers>& subjects) {
  const std::vector<GroupTerm> groups = group_terms(design);
  std::vector<Basis> bases;
  bases.reserve(groups.size());
  for (const GroupTerm& term : groups) bases.push_back(basis_ending_with(groups, term));
  using Position = std::tuple<std::size_t, std::size_t, Indices>;
  std::map<Position, Terms::value_type> ordered;
  for (const Indices& within : factor_subsets(design, /*within=*/true)) {
    const Stratum stratum = make_stratum(design, subjects, within, bases.front());
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const GroupTerm& term = groups[g];
      const Indices factors = factors_of(term, stratum);
      Strings names;
      if (term.covariate) names.push_back(design.covariates[*term.covariate].first);
      for (const std::size_t f : factors) names.push_back(design.factors[f].name);
      if (names.empty()) continue;
      ordered[{term.covariate ? *term.covariate + 1 : 0, factors.size(), factors}] = {
          join(names, ":"), test_term(design, term, stratum, bases[g])};
    }
  }
  Terms terms;
  for (auto& [position, term] : ordered) terms.push_back(std::move(term));
  return terms;
}

}  // namespace kardia
