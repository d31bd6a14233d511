// Repeated-measures analysis of variance, with Greenhouse and Geisser's correction.
#include <algorithm>
#include <numeric>

#include "kardia/numeric/distributions.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {
namespace {

struct Term {
  bool across_rows = false, across_columns = false;
};

// What is left of one subject's cells once everything but this term is averaged or centred away.
Numbers project(const Numbers& cells, std::size_t rows, std::size_t columns, Term term) {
  Numbers row_means(rows);
  Numbers column_means(columns);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    row_means[i / columns] += cells[i] / real(columns);
    column_means[i % columns] += cells[i] / real(rows);
  }
  const double overall = mean(cells);
  Numbers effect(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const double row = row_means[i / columns] - overall;
    const double column = column_means[i % columns] - overall;
    if (term.across_rows && term.across_columns)
      effect[i] = cells[i] - overall - row - column;
    else
      effect[i] = term.across_rows ? row : column;
  }
  return effect;
}

// The trace of (X'X)^2 equals that of (XX')^2, so take the smaller matrix.
double squared_cross_products(std::vector<Numbers> matrix) {
  if (!matrix.empty() && matrix.size() > matrix[0].size()) {
    std::vector<Numbers> transposed(matrix[0].size());
    for (const Numbers& row : matrix)
      for (std::size_t j = 0; j < row.size(); ++j) transposed[j].push_back(row[j]);
    matrix = std::move(transposed);
  }
  double sum = 0;
  for (const Numbers& a : matrix)
    for (const Numbers& b : matrix) sum += square(std::inner_product(a.begin(), a.end(), b.begin(), 0.0));
  return sum;
}

Statistics test_term(const std::vector<Numbers>& subjects, std::size_t rows, std::size_t columns, Term term) {
  const double n = real(subjects.size());
  std::vector<Numbers> residuals;
  Numbers effect(rows * columns);
  double raw_squares = 0;
  for (const Numbers& cells : subjects) {
    const Numbers& own = residuals.emplace_back(project(cells, rows, columns, term));
    for (std::size_t i = 0; i < effect.size(); ++i) effect[i] += own[i] / n;
    raw_squares += sum_of_squares(cells);
  }
  double error = 0;
  for (Numbers& own : residuals) error += sum_of_squares(own = paired_differences(own, effect));
  error = square(spread_or_nan(std::sqrt(error), std::sqrt(raw_squares)));
  const double explained_squares = n * sum_of_squares(effect);
  const double df1 = (term.across_rows ? real(rows) - 1 : 1) * (term.across_columns ? real(columns) - 1 : 1);
  const double df2 = n > 1 ? df1 * (n - 1) : no_value;
  const double f = explained_squares / df1 / (error / df2);
  const double epsilon = std::min(square(error) / (df1 * squared_cross_products(residuals)), 1.0);
  return explained(
      {{"n", n},
       {"f", f},
       {"df1", df1},
       {"df2", df2},
       {"p", fisher_upper_tail(f, df1, df2)},
       {"epsilon", epsilon},
       {"p_gg", fisher_upper_tail(f, df1 * epsilon, df2 * epsilon)},
       {"partial_eta2", explained_squares / (explained_squares + error)}},
      n < 2 ? "the test needs two subjects with every cell" : "the effect does not vary between subjects");
}

}  // namespace

std::vector<Statistics> repeated_measures_anova(const std::vector<Numbers>& subjects, std::size_t rows,
                                                std::size_t columns) {
  std::vector<Statistics> terms{test_term(subjects, rows, columns, {.across_rows = true})};
  if (columns > 1) {
    terms.push_back(test_term(subjects, rows, columns, {.across_columns = true}));
    terms.push_back(test_term(subjects, rows, columns, {.across_rows = true, .across_columns = true}));
  }
  return terms;
}

}  // namespace kardia
