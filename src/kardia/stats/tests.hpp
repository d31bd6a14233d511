// Tests on complete data. Each gives all its statistics, with a reason for any that cannot be had.
#pragma once
#include "kardia/core/measure.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

using Statistics = std::vector<std::pair<std::string, Value>>;

Statistics describe(Numbers values);
Statistics paired_t(NumberSpan first, NumberSpan second);
Statistics welch_t(NumberSpan first, NumberSpan second);
Statistics signed_rank(NumberSpan first, NumberSpan second);
Statistics rank_sum(NumberSpan first, NumberSpan second);
Statistics agreement(NumberSpan first, NumberSpan second);
Statistics individual(double first, double first_se, double second, double second_se);

// Each subject has rows x columns values, row by row. Gives the row term and, with more than one
// column, the column term and the interaction.
std::vector<Statistics> repeated_measures_anova(const std::vector<Numbers>& subjects, std::size_t rows,
                                                std::size_t columns);

Numbers holm_adjusted(NumberSpan p_values);

// Gives `reason` to each statistic that has no value and no note.
Statistics explained(Statistics statistics, std::string_view reason);
Numbers paired_differences(NumberSpan first, NumberSpan second);
// NaN where the spread is no more than the rounding noise of values of this size, as R judges it.
double spread_or_nan(double spread, double magnitude);

}  // namespace kardia
