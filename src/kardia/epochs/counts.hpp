// How much of an epoch was kept, as measures.
#pragma once
#include "kardia/core/measure.hpp"
#include "kardia/epochs/slices.hpp"

namespace kardia {

void add_counts(const Slice& slice, EpochResult& result);

}  // namespace kardia
