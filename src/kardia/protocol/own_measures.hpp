// The measures that a protocol makes for itself: the means of kept columns, and derived ones.
#pragma once
#include "kardia/protocol/measures.hpp"

namespace kardia {

inline constexpr MeasureInfo kept_mean{"mean_NAME", "Mean {}", "",
                                       "The mean of a column of `beats.keep` over the kept intervals."};
inline constexpr MeasureInfo derived_measure{"NAME", "{}", "", "The value of a formula of `derived`."};

void add_kept_means(const SeriesView& series, const EpochContext& context, EpochResult& result);
// From the measures that `result` has. Those that it has derived already are computed again.
void derive_measures(const EpochContext& context, EpochResult& result);

// Names in formulas that are neither measures nor covariates.
void check_formulas(const Protocol& protocol, Problems& problems);
// Those on which a recording's numbers depend, through a formula or the limits of an epoch.
Strings covariates_in_use(const Protocol& protocol);

}  // namespace kardia
