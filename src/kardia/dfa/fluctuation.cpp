// DFA of order 1, at a cost that does not grow with the size of a box.
//
// A box's squared residual about its line follows from the sums of y, k y and y^2 over the box, so three
// prefix sums serve every box of every size. Over a whole record those sums would cancel away the digits.
// So the record is cut into blocks. In each, the sums restart, and the block's own line is taken out of y,
// which changes no residual. A block reaches one box past its end, so that each box lies within one block.
// Sizes within a factor of eight form a tier and share their blocks.
//
// What must stay true:
// - F keeps ten digits. A size whose residual is too small beside its sums is done again in shorter blocks.
// - Tiers and blocks follow from the sizes and the length alone, never from the number of threads, and the
//   kernels add in a fixed order. So the bits are the same in every run.
#include "kardia/dfa/fluctuation.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "kardia/dfa/polynomial_boxes.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {
namespace {

constexpr std::size_t tier_ratio = 8;

// A residual this much smaller than the sums that it came from has too few digits left.
constexpr double worst_cancellation = 2e4;
constexpr std::size_t threads_pay_from = 50'000;

// Longer blocks overlap less, and shorter ones cancel less.
constexpr std::size_t block_for(std::size_t smallest_size) {
  return smallest_size * (smallest_size < 1000 ? 32 : 12);
}

struct Job {
  NumberSpan values;
  NumberSpan rough_profile;  // the running sum over the whole record: enough to pick a block's line
  Boxes boxes;
  const Kernels& kernels;
};

template <class Task>
void run_tasks(std::size_t count, std::size_t beats, const Task& task) {
  if (beats >= threads_pay_from) return parallel_for(count, task);
  for (std::size_t i = 0; i < count; ++i) task(i);
}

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
  // Entry 1 is the first that the kernel writes, so that one is aligned.
  double* y_sums = aligned_scratch(store, 3 * stride + kernel_lanes) + kernel_lanes - 1;
  double* ky_sums = y_sums + stride;
  double* yy_sums = ky_sums + stride;
  const double* rough = job.rough_profile.data() + first;
  const double slope = (rough[length] - rough[0]) / real(length);
  double y = 0;
  for (const std::size_t eighth : {1, 3, 5, 7}) {
    const std::size_t k = length * eighth / 8;
    y -= (rough[k] - rough[0] - slope * real(k)) / 4;
  }
  y_sums[0] = ky_sums[0] = yy_sums[0] = 0;
  job.kernels.prefix_sums(job.values.subspan(first, length), centre + slope, y, y_sums + 1, ky_sums + 1,
                          yy_sums + 1);
  return {y_sums, ky_sums, yy_sums};
}

// For each size, the boxes from the front and, for both_ends, those from the end.
std::vector<Tiling> tilings_of(const Job& job, std::span<const std::size_t> sizes, std::size_t block) {
  std::vector<Tiling> tilings;
  tilings.reserve(2 * sizes.size());
  for (const std::size_t size : sizes) {
    const double n = real(size);
    tilings.push_back({size, 0, block / size, 1 / n, 12 / (n * (n * n - 1))});
    if (job.boxes != Boxes::both_ends) continue;
    tilings.push_back(tilings.back());
    tilings.back().next = job.values.size() % size;
  }
  return tilings;
}

// Writes the mean squared residual of each size, and returns the mean square that they were taken from.
double run_tier(const Job& job, double centre, std::span<const std::size_t> sizes, std::size_t block,
                double* mean_squares) {
  const std::size_t total = job.values.size();
  std::vector<Tiling> tilings = tilings_of(job, sizes, block);
  double block_squares = 0;
  double block_samples = 0;
  bool is_last = false;
  for (std::size_t first = 0; !is_last; first += block) {
    const std::size_t length = std::min(block + sizes.back() - 1, total - first);
    is_last = first + length == total;
    const PrefixSums sums = block_sums(job, centre, first, length);
    block_squares += sums.yy[length];
    block_samples += real(length);
    if (job.boxes == Boxes::sliding) {
      for (Tiling& tiling : tilings)
        tiling.residual +=
            job.kernels.sliding_residual(sums, is_last ? length - tiling.size + 1 : block, tiling.size);
    } else {
      if (is_last)
        for (Tiling& tiling : tilings) tiling.certain = (length - tiling.next) / tiling.size;
      job.kernels.tile_block(sums, is_last ? 0 : block, tilings);
    }
  }
  const std::size_t each = tilings.size() / sizes.size();
  for (std::size_t s = 0; s < sizes.size(); ++s) {
    mean_squares[s] = (tilings[s * each].residual + (each > 1 ? tilings[s * each + 1].residual : 0)) /
                      real(box_count(total, sizes[s], job.boxes) * sizes[s]);
  }
  return block_squares / block_samples;
}

Numbers linear_mean_squares(NumberSpan values, const BoxSizes& sizes, Boxes boxes, const Kernels& kernels) {
  thread_local Numbers store;
  double* profile = aligned_scratch(store, values.size() + 2);
  const double centre = mean(values);
  double sum = profile[0] = 0;
  // Two values a step, which halves the chain of additions. An odd end reads its last value twice.
  for (std::size_t i = 0; i < values.size(); i += 2) {
    const double first = values[i] - centre;
    profile[i + 1] = sum + first;
    profile[i + 2] = sum += first + (values[std::min(i + 1, values.size() - 1)] - centre);
  }
  const Job job{values, {profile, values.size() + 1}, boxes, kernels};

  std::vector<std::size_t> tier_starts{0};
  for (std::size_t s = 1; s < sizes.size(); ++s) {
    const std::size_t smallest = sizes[tier_starts.back()];
    if (sizes[s] > tier_ratio * smallest && 3 * (block_for(smallest) + sizes.back()) < 2 * values.size())
      tier_starts.push_back(s);
  }
  tier_starts.push_back(sizes.size());

  Numbers mean_squares(sizes.size());
  const auto tier = [&](std::size_t t) {
    const std::size_t first = tier_starts[t];
    const auto members = std::span(sizes).subspan(first, tier_starts[t + 1] - first);
    const std::size_t block = block_for(members[0]);
    const double source = run_tier(job, centre, members, block, &mean_squares[first]);
    // Long blocks gather more rounding, and are too few to average it out.
    const double allowed = std::min(
        worst_cancellation, 4e5 * std::sqrt(real(values.size())) / real(std::min(block, values.size())));
    for (std::size_t s = 0; s < members.size(); ++s) {
      // Smooth series get here. Blocks as short as the boxes cost more and cancel little.
      if (mean_squares[first + s] * allowed < source)
        run_tier(job, centre, members.subspan(s, 1), 2 * members[s], &mean_squares[first + s]);
    }
  };
  run_tasks(tier_starts.size() - 1, values.size(), tier);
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
    run_tasks(sizes.size(), values.size(), one_size);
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
