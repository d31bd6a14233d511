// Tests on complete data. Each gives all its statistics, with a reason for any that cannot be had.
#pragma once
#include "kardia/model/measure.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/stats/settings.hpp"

namespace kardia {

using Statistics = Named<Value>;
using Terms = Named<Statistics>;

// An empty one if there is no such statistic.
Value statistic(const Statistics& statistics, std::string_view name);

Statistics describe(Numbers values);
// n, mean and sd of each.
Statistics describe_both(NumberSpan first, NumberSpan second);
Statistics one_sample_t(NumberSpan values, double mu, Tail tail);
Statistics paired_t(NumberSpan first, NumberSpan second, Tail tail);
Statistics welch_t(NumberSpan first, NumberSpan second, Tail tail);
Statistics signed_rank(NumberSpan first, NumberSpan second, Tail tail);
Statistics rank_sum(NumberSpan first, NumberSpan second, Tail tail);

// From 1. Values that agree but for rounding share their mean rank.
Numbers mid_ranks(NumberSpan values);
Numbers holm_adjusted(NumberSpan p_values);

// From the two-sided p of a statistic that is symmetric about 0.
double tail_p(double two_sided, double statistic, Tail tail);
// Gives `reason` to each statistic that has no value and no note.
Statistics explained(Statistics statistics, std::string_view reason);
Statistics followed_by(Statistics statistics, const Statistics& more);
Numbers paired_differences(NumberSpan first, NumberSpan second);
// NaN where the spread is no more than the rounding noise of values of this size, as R judges it.
double spread_or_nan(double spread, double magnitude);

}  // namespace kardia
