// How much of an epoch was kept, as measures.
#pragma once
#include "kardia/epochs/slices.hpp"
#include "kardia/model/measure.hpp"

namespace kardia {

void add_counts(const Slice& slice, EpochResult& result);

}  // namespace kardia
