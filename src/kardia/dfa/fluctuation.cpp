// A box's residual about its line follows from three prefix sums, whatever its size. Over a whole record
// those sums would cancel away the digits, so they restart in blocks, with the block's own line removed.
// Sizes within a factor of four form a tier and share their blocks.
#include "kardia/dfa/fluctuation.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "kardia/core/parallel.hpp"
#include "kardia/dfa/polynomial_boxes.hpp"

namespace kardia {
namespace {

constexpr std::size_t tier_ratio = 4;
constexpr std::size_t smallest_boxes_a_block = 32;
// A residual this much smaller than the sums that it came from has too few digits left.
constexpr double worst_cancellation = 2e4;
constexpr std::size_t threads_pay_from = 50'000;

struct Job {
  NumberSpan values;
  NumberSpan rough_profile;  // the running sum over the whole record: enough to pick a block's line
  Boxes boxes;
  const Kernels& kernels;
};

// Grows and never shrinks, so that epochs and replicates allocate nothing.
double* aligned_scratch(Numbers& store, std::size_t count) {
  if (store.size() < count + kernel_lanes) store.resize(count + kernel_lanes);
  void* start = store.data();
  std::size_t space = store.size() * sizeof(double);
  return static_cast<double*>(
      std::align(kernel_lanes * sizeof(double), count * sizeof(double), start, space));
}

PrefixSums block_sums(const Job& job, double centre, std::size_t first, std::size_t length) {
  thread_local Numbers store;
  const std::size_t stride = (length / kernel_lanes + 3) * kernel_lanes;
  double* y_sums = aligned_scratch(store, 3 * stride);
  double* ky_sums = y_sums + stride;
  double* yy_sums = ky_sums + stride;
  const double* rough = job.rough_profile.data() + first;
  const double slope = (rough[length] - rough[0]) / real(length);
  double y = 0;
  for (const std::size_t eighth : {1, 3, 5, 7}) {
    const std::size_t k = length * eighth / 8;
    y -= (rough[k] - rough[0] - slope * real(k)) / 4;
  }
  const double level = centre + slope;
  const double* values = job.values.data() + first;
  double sum_y = y_sums[0] = 0;
  double sum_ky = ky_sums[0] = 0;
  double sum_yy = yy_sums[0] = 0;
  double position = 0;
  for (std::size_t k = 0; k < length; ++k) {
    y += values[k] - level;
    y_sums[k + 1] = sum_y += y;
    ky_sums[k + 1] = sum_ky += position * y;
    yy_sums[k + 1] = sum_yy += y * y;
    position += 1;
  }
  return {y_sums, ky_sums, yy_sums};
}

// Writes the mean squared residual of each size, and returns the mean square that they were taken from.
double run_tier(const Job& job, double centre, std::span<const std::size_t> sizes, std::size_t block,
                double* mean_squares) {
  const std::size_t total = job.values.size();
  // The start of the next box of each size, counted from the front and from the end.
  std::vector<std::pair<std::size_t, std::size_t>> next(sizes.size());
  for (std::size_t s = 0; s < sizes.size(); ++s) {
    next[s] = {0, total % sizes[s]};
    mean_squares[s] = 0;
  }
  double block_squares = 0;
  double block_samples = 0;
  for (std::size_t first = 0, length = 0; first + length < total + (first > 0 ? block : 0); first += block) {
    length = std::min(block + sizes.back() - 1, total - first);
    const PrefixSums sums = block_sums(job, centre, first, length);
    block_squares += sums.yy[length];
    block_samples += real(length);
    for (std::size_t s = 0; s < sizes.size() && sizes[s] <= length; ++s) {
      const std::size_t size = sizes[s];
      const std::size_t starts = first + length == total ? length - size + 1 : block;
      const auto tile = [&](std::size_t& start) {
        if (start >= first + starts) return 0.0;
        const std::size_t from = start - first;
        const std::size_t count =
            static_cast<std::uint32_t>(starts - from + size - 1) / static_cast<std::uint32_t>(size);
        start += count * size;
        return job.kernels.tiled_residual(sums, from, count, size);
      };
      if (job.boxes == Boxes::sliding)
        mean_squares[s] += job.kernels.sliding_residual(sums, starts, size);
      else
        mean_squares[s] += tile(next[s].first) + (job.boxes == Boxes::both_ends ? tile(next[s].second) : 0);
    }
  }
  for (std::size_t s = 0; s < sizes.size(); ++s)
    mean_squares[s] /= real(box_count(total, sizes[s], job.boxes) * sizes[s]);
  return block_squares / block_samples;
}

Numbers linear_mean_squares(NumberSpan values, const BoxSizes& sizes, Boxes boxes, const Kernels& kernels) {
  thread_local Numbers store;
  double* profile = aligned_scratch(store, values.size() + 1);
  const double centre = mean(values);
  double sum = profile[0] = 0;
  for (std::size_t i = 0; i < values.size(); ++i) profile[i + 1] = sum += values[i] - centre;
  const Job job{values, {profile, values.size() + 1}, boxes, kernels};

  std::vector<std::size_t> tier_starts{0};
  for (std::size_t s = 1; s < sizes.size(); ++s) {
    const std::size_t smallest = sizes[tier_starts.back()];
    if (sizes[s] > tier_ratio * smallest && smallest * smallest_boxes_a_block < values.size())
      tier_starts.push_back(s);
  }
  tier_starts.push_back(sizes.size());

  Numbers mean_squares(sizes.size());
  const auto tier = [&](std::size_t t) {
    const std::size_t first = tier_starts[t];
    const auto members = std::span(sizes).subspan(first, tier_starts[t + 1] - first);
    const double source =
        run_tier(job, centre, members, members[0] * smallest_boxes_a_block, &mean_squares[first]);
    for (std::size_t s = 0; s < members.size(); ++s) {
      // Smooth series get here. Blocks as short as the boxes cost more and cancel little.
      if (mean_squares[first + s] * worst_cancellation < source)
        run_tier(job, centre, members.subspan(s, 1), 2 * members[s], &mean_squares[first + s]);
    }
  };
  if (values.size() >= threads_pay_from)
    parallel_for(tier_starts.size() - 1, tier);
  else
    for (std::size_t t = 0; t + 1 < tier_starts.size(); ++t) tier(t);
  return mean_squares;
}

}  // namespace

Numbers fluctuation(NumberSpan values, const BoxSizes& sizes, Boxes boxes, std::size_t order,
                    const Kernels& kernels) {
  if (sizes.empty()) return {};
  Numbers result(sizes.size());
  if (order == 1) {
    result = linear_mean_squares(values, sizes, boxes, kernels);
  } else {
    const auto one_size = [&](std::size_t s) {
      result[s] = polynomial_mean_square(values, sizes[s], boxes, order);
    };
    if (values.size() >= threads_pay_from)
      parallel_for(sizes.size(), one_size);
    else
      for (std::size_t s = 0; s < sizes.size(); ++s) one_size(s);
  }
  for (double& value : result) value = std::sqrt(std::max(value, 0.0));
  return result;
}

double fluctuation_cost(std::size_t count, const BoxSizes& sizes, Boxes boxes, std::size_t order) {
  double cost = real(count);
  for (const std::size_t size : sizes)
    cost += real(box_count(count, size, boxes)) * (order == 1 ? 1 : real(size * order));
  return cost;
}

}  // namespace kardia
