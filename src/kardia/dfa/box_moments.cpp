// Negative powers magnify the quietest boxes, so each box needs all its digits. A box of order 1 comes from
// the prefix sums of a short block, which sizes within a factor of four share, and any other is fitted
// directly.
#include "kardia/dfa/box_moments.hpp"

#include <cmath>
#include <utility>

#include "kardia/dfa/polynomial_boxes.hpp"

namespace kardia {
namespace {

constexpr double flat_box_ms2 = 1e-8;
// A residual this small beside the sums that it came from has lost too many digits.
constexpr double least_residual_share = 1e-6;

// The sums of v^(q/2) over the boxes of one size.
class PowerSums {
 public:
  void add(double mean_square) {
    if (mean_square <= flat_box_ms2) return;
    const double root = std::sqrt(mean_square);
    const double inverse = 1 / root;
    double rising = 1;
    double falling = 1;
    for (std::size_t q = 1; q <= highest_q; ++q) {
      sums_[highest_q + q] += rising *= root;
      sums_[highest_q - q] += falling *= inverse;
    }
    // One logarithm serves many boxes.
    product_ *= root;
    if (product_ > 1e200 || product_ < 1e-200) sums_[highest_q] += std::log(std::exchange(product_, 1));
    ++count_;
  }

  ByPower log_fluctuations() const {
    ByPower logs{};
    for (std::size_t i = 0; i < logs.size(); ++i)
      logs[i] = i == highest_q ? (sums_[i] + std::log(product_)) / count_
                               : std::log(sums_[i] / count_) / (real(i) - highest_q);
    return logs;
  }

 private:
  ByPower sums_{};
  double product_ = 1, count_ = 0;
};

// Prefix sums of the running sum y over one block, with the block's mean taken out of the values.
class BlockSums {
 public:
  void fill(NumberSpan values) {
    const double centre = mean(values);
    sums_.resize(values.size() + 1);
    double y = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      y += values[k] - centre;
      sums_[k + 1] = {.y = sums_[k].y + y, .ky = sums_[k].ky + real(k) * y, .yy = sums_[k].yy + y * y};
    }
  }

  // Of a box about its line. Negative if it must be worked out directly.
  double squares(std::size_t start, std::size_t size) const {
    const Sums& before = sums_[start];
    const Sums& after = sums_[start + size];
    const double n = real(size);
    const double y = after.y - before.y;
    const double moment = after.ky - before.ky - (real(start) + (n - 1) / 2) * y;
    const double residual = after.yy - before.yy - (y * y + moment * moment * (12 / (n * n - 1))) / n;
    return residual > least_residual_share * after.yy ? residual : -1;
  }

 private:
  struct Sums {
    double y = 0, ky = 0, yy = 0;
  };
  std::vector<Sums> sums_;
};

void add_block_boxes(NumberSpan values, std::size_t first, std::size_t block, const BlockSums* sums,
                     std::size_t size, Boxes boxes, BoxDetrender& detrender, PowerSums& powers) {
  const std::size_t step = boxes == Boxes::sliding ? 1 : size;
  const std::size_t end = std::min(first + block, values.size() - size + 1);
  const auto add_from = [&](std::size_t offset) {
    for (std::size_t start = first + (offset + step - first % step) % step; start < end; start += step) {
      const double squares = sums != nullptr ? sums->squares(start - first, size) : -1;
      powers.add((squares >= 0 ? squares : detrender.squares(values, start)) / real(size));
    }
  };
  add_from(0);
  if (boxes == Boxes::both_ends) add_from(values.size() % size);
}

}  // namespace

std::vector<ByPower> log_fluctuations_by_power(NumberSpan values, const BoxSizes& sizes, Boxes boxes,
                                               std::size_t order) {
  std::vector<ByPower> logs;
  for (std::size_t from = 0, to = 0; from < sizes.size(); from = to) {
    while (to < sizes.size() && sizes[to] <= 4 * sizes[from]) ++to;
    const auto tier = std::span(sizes).subspan(from, to - from);
    const std::size_t block = 4 * tier.back();
    std::vector<PowerSums> powers(tier.size());
    std::vector<BoxDetrender> detrenders;
    for (const std::size_t size : tier) detrenders.emplace_back(size, order);
    BlockSums sums;
    for (std::size_t first = 0; first < values.size(); first += block) {
      if (order == 1) sums.fill(values.subspan(first, std::min(block + tier.back(), values.size() - first)));
      for (std::size_t s = 0; s < tier.size(); ++s)
        add_block_boxes(values, first, block, order == 1 ? &sums : nullptr, tier[s], boxes, detrenders[s],
                        powers[s]);
    }
    for (const PowerSums& own : powers) logs.push_back(own.log_fluctuations());
  }
  return logs;
}

}  // namespace kardia
