// Tests on complete data. Each gives all its statistics, with a reason for any that cannot be had.
#pragma once
#include "kardia/model/measure.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/stats/settings.hpp"

namespace kardia {

using Statistics = std::vector<std::pair<std::string, Value>>;
using Terms = Named<Statistics>;

Statistics describe(Numbers values);
// n, mean and sd of each.
Statistics describe_both(NumberSpan first, NumberSpan second);
Statistics one_sample_t(NumberSpan values, double mu, Tail tail);
Statistics paired_t(NumberSpan first, NumberSpan second, Tail tail);
Statistics welch_t(NumberSpan first, NumberSpan second, Tail tail);
Statistics signed_rank(NumberSpan first, NumberSpan second, Tail tail);
Statistics rank_sum(NumberSpan first, NumberSpan second, Tail tail);
Statistics agreement(NumberSpan first, NumberSpan second);
Statistics individual(double first, double first_se, double second, double second_se, Tail tail);
Statistics roc(NumberSpan first, NumberSpan second);

// Partial if there are covariates. Throws if one is constant, or follows from the others.
Statistics correlation(const Numbers& x, const Numbers& y, const Named<Numbers>& covariates);
Statistics rank_correlation(const Numbers& x, const Numbers& y, const Named<Numbers>& covariates);
// Of each subject's values, with one slope and an intercept for each.
Statistics within_correlation(const std::vector<Numbers>& x, const std::vector<Numbers>& y);

// From 1. Values that agree but for rounding share their mean rank.
Numbers mid_ranks(NumberSpan values);
Numbers holm_adjusted(NumberSpan p_values);

// Gives `reason` to each statistic that has no value and no note.
Statistics explained(Statistics statistics, std::string_view reason);
Statistics followed_by(Statistics statistics, const Statistics& more);
Numbers paired_differences(NumberSpan first, NumberSpan second);
// NaN where the spread is no more than the rounding noise of values of this size, as R judges it.
double spread_or_nan(double spread, double magnitude);

}  // namespace kardia
