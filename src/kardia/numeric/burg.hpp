// Autoregressive models by Burg's method.
#pragma once
#include "kardia/numeric/summary.hpp"

namespace kardia {

struct ArModel {
  Numbers polynomial;  // 1, a1, ... ap, where x[t] + a1 x[t - 1] + ... is the innovation
  double innovation_variance;
};

// Starts from the mean square: the caller removes the mean. Needs more values than `order`.
ArModel fit_burg(NumberSpan values, std::size_t order);

}  // namespace kardia
