// Analysis of variance, with factors between and within subjects, and covariates.
#pragma once
#include "kardia/stats/design.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {

// Each subject's cells run through the within factors, the last fastest. Main effects come first, and the
// terms of covariates last. Throws if the design cannot be estimated.
Terms analysis_of_variance(const Design& design, const std::vector<Numbers>& subjects);

}  // namespace kardia
