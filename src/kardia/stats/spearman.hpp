// The two-sided p of Spearman's correlation, as R's cor.test gives it.
#pragma once
#include <optional>

#include "kardia/numeric/summary.hpp"

namespace kardia {

// Exact for up to 9 pairs, and by the Edgeworth series of Best and Roberts (1975) for more. None with ties or
// from 1,290 pairs on, where the t distribution serves.
std::optional<double> spearman_p(NumberSpan x_ranks, NumberSpan y_ranks);

}  // namespace kardia
