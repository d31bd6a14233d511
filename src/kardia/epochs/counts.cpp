#include "kardia/epochs/counts.hpp"

#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo n_intervals{"n_intervals", "Kept intervals", "",
                                  "The number of intervals that were kept."};
constexpr MeasureInfo n_rejected{"n_rejected", "Rejected intervals", "",
                                 "The number of intervals that were rejected. A gap counts as one."};
constexpr MeasureInfo qualified{"qualified", "Kept share of the intervals", "",
                                "The share of the intervals that was kept, from 0 to 1."};
constexpr MeasureInfo coverage{"coverage", "Kept share of the time", "",
                               "The share of the epoch's time that the kept intervals cover."};

}  // namespace

void add_counts(const Slice& slice, EpochResult& result) {
  const std::size_t all = slice.kept + slice.rejected;
  result.measures.reserve(40);
  result.add(n_intervals, real(slice.kept));
  result.add(n_rejected, real(slice.rejected));
  result.add(qualified,
             all > 0 ? Value(real(slice.kept) / real(all)) : missing("the epoch holds no interval"));
  result.add(coverage, slice.span_s > 0 ? std::min(1.0, slice.kept_s / slice.span_s) : 0);
}

}  // namespace kardia
