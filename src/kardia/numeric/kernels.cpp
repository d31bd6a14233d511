#include "kardia/numeric/kernels.hpp"

#include "kardia/numeric/vectorised.hpp"

// Highway's dispatcher lives in a shared library that calibrates a timer at each start, which takes
// longer than a whole short analysis. So only its headers are used, and the table below dispatches.
#ifdef __aarch64__
// NEON alone: an SVE vector has no fixed size, and so cannot be a member or an element of an array.
#define HWY_COMPILE_ONLY_STATIC
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kardia/numeric/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace kardia::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, kernel_lanes>;
using Vector = hn::Vec<Doubles>;

HWY_INLINE double add_lanes(const double* lanes) {
  return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

// The squared sums and centred first moments of boxes, from which follows what their lines explain.
struct Explained {
  HWY_ALIGN double level[kernel_lanes];
  HWY_ALIGN double tilt[kernel_lanes];

  HWY_INLINE double total(double n) const {
    return (add_lanes(level) + add_lanes(tilt) * (12 / (n * n - 1))) / n;
  }
};

// Running sums of kernel_lanes values at a time: within fours, then across them, then the carry.
class RunningSum {
 public:
  static constexpr std::size_t width = hn::MaxLanes(Doubles());
  struct Group {
    Vector parts[kernel_lanes / width];
  };

  explicit HWY_INLINE RunningSum(double start) : carry_(hn::Set(Doubles(), start)) {}

  HWY_INLINE void accumulate(Group& group) {
    if constexpr (width >= 4) {
      for (Vector& part : group.parts) {
        part = hn::Add(part, pick(part, {-1, 0, 1, 2, -1, 4, 5, 6}));
        part = hn::Add(part, pick(part, {-1, -1, 0, 1, -1, -1, 4, 5}));
      }
      Vector& top = group.parts[kernel_lanes / width - 1];
      top = hn::Add(top, width == 4 ? last_of(group.parts[0]) : pick(top, {-1, -1, -1, -1, 3, 3, 3, 3}));
      const Vector total = last_of(top);
      for (Vector& part : group.parts) part = hn::Add(part, carry_);
      carry_ = hn::Add(carry_, total);
    } else {
      for (Vector& part : group.parts) {
        if constexpr (width == 2) part = hn::Add(part, pick(part, {-1, 0}));
        part = hn::Add(part, carry_);
        carry_ = last_of(part);
      }
    }
  }

 private:
  // The named lane for each lane; zero for -1.
  static HWY_INLINE Vector pick(Vector from, const std::int64_t (&lanes)[kernel_lanes]) {
    const Doubles d;
    const hn::RebindToSigned<Doubles> di;
    const auto wanted = hn::LoadU(di, lanes);
    return hn::IfThenZeroElse(
        hn::RebindMask(d, hn::Lt(wanted, hn::Zero(di))),
        hn::TableLookupLanes(from, hn::IndicesFromVec(d, hn::Max(wanted, hn::Zero(di)))));
  }
  static HWY_INLINE Vector last_of(Vector from) {
    return hn::TableLookupLanes(
        from, hn::IndicesFromVec(Doubles(), hn::Set(hn::RebindToSigned<Doubles>(), width - 1)));
  }

  Vector carry_;
};

void prefix_sums(std::span<const double> values, double level, double start, double* y, double* ky,
                 double* yy) {
  const Doubles d;
  constexpr std::size_t width = RunningSum::width;
  RunningSum profile(start);
  RunningSum sum_y(0);
  RunningSum sum_ky(0);
  RunningSum sum_yy(0);
  double tail[kernel_lanes] = {};
  const std::size_t whole = values.size() / kernel_lanes * kernel_lanes;
  for (std::size_t k = whole; k < values.size(); ++k) tail[k - whole] = values[k];
  const auto accumulate = [&](RunningSum& sum, double* out, const auto& term) HWY_ATTR {
    RunningSum::Group group;
    for (std::size_t i = 0; i < kernel_lanes; i += width) group.parts[i / width] = term(i);
    sum.accumulate(group);
    for (std::size_t i = 0; i < kernel_lanes; i += width) hn::StoreU(group.parts[i / width], d, out + i);
  };
  // Two passes over each stretch, since one long chain of shuffles would stall the processor.
  constexpr std::size_t stretch = 512;
  for (std::size_t first = 0; first < values.size(); first += stretch) {
    const std::size_t last = HWY_MIN(first + stretch, values.size());
    for (std::size_t k = first; k < last; k += kernel_lanes) {
      const double* from = k < whole ? values.data() + k : tail;
      accumulate(profile, y + k,
                 [&](std::size_t i) HWY_ATTR { return hn::Sub(hn::LoadU(d, from + i), hn::Set(d, level)); });
    }
    Vector position = hn::Iota(d, static_cast<double>(first));
    for (std::size_t k = first; k < last; k += kernel_lanes) {
      const auto at = [&](std::size_t i) HWY_ATTR { return hn::LoadU(d, y + k + i); };
      accumulate(sum_yy, yy + k, [&](std::size_t i) HWY_ATTR { return hn::Mul(at(i), at(i)); });
      accumulate(sum_ky, ky + k, [&](std::size_t i) HWY_ATTR {
        const Vector product = hn::Mul(at(i), position);
        position = hn::Add(position, hn::Set(d, width));
        return product;
      });
      accumulate(sum_y, y + k, at);
    }
  }
}

// One lane, since gathering boxes that lie far apart costs more than the arithmetic that it would save.
void tile_block(const PrefixSums& sums, std::size_t block, std::span<Tiling> tilings) {
  const hn::CappedTag<double, 1> d;
  for (Tiling& tiling : tilings) {
    const std::size_t size = tiling.size;
    std::size_t at = tiling.next;
    const auto n = hn::Set(d, static_cast<double>(static_cast<std::int64_t>(size)));
    auto centre = hn::Set(d, 0.5 * static_cast<double>(static_cast<std::int64_t>(2 * at + size - 1)));
    auto y_before = hn::Set(d, sums.y[at]);
    auto ky_before = hn::Set(d, sums.ky[at]);
    auto level = hn::Zero(d);
    auto tilt = hn::Zero(d);
    const auto add_box = [&](std::size_t length) HWY_ATTR {
      at += length;
      const auto y = hn::Sub(hn::Set(d, sums.y[at]), y_before);
      const auto moment = hn::NegMulAdd(centre, y, hn::Sub(hn::Set(d, sums.ky[at]), ky_before));
      y_before = hn::Set(d, sums.y[at]);
      ky_before = hn::Set(d, sums.ky[at]);
      level = hn::MulAdd(y, y, level);
      tilt = hn::MulAdd(moment, moment, tilt);
      centre = hn::Add(centre, n);
    };
    for (std::size_t box = tiling.certain; box > 0; --box) add_box(size);
    // An empty box in place of a branch, which would be taken at random.
    add_box(size * static_cast<std::size_t>(at < block));
    tiling.residual += (sums.yy[at] - sums.yy[tiling.next]) -
                       (hn::GetLane(level) * tiling.level_weight + hn::GetLane(tilt) * tiling.tilt_weight);
    tiling.next = at - block;
  }
}

double sliding_residual(const PrefixSums& sums, std::size_t count, std::size_t size) {
  const Doubles d;
  const auto n = static_cast<double>(size);
  // The sum of yy[i + size] - yy[i] over all boxes telescopes to the shorter of `size` and `count` terms.
  const std::size_t terms = HWY_MIN(size, count);
  const double* yy_ahead = sums.yy + HWY_MAX(size, count);
  HWY_ALIGN double squares[kernel_lanes];
  Explained explained;
  for (std::size_t lane = 0; lane < kernel_lanes; lane += hn::Lanes(d)) {
    Vector centre = hn::Iota(d, static_cast<double>(lane) + (n - 1) / 2);
    Vector level = hn::Zero(d);
    Vector tilt = hn::Zero(d);
    const auto add_boxes = [&](std::size_t i, auto keep) HWY_ATTR {
      const Vector y = keep(hn::Sub(hn::LoadU(d, sums.y + i + size), hn::LoadU(d, sums.y + i)));
      const Vector ky = keep(hn::Sub(hn::LoadU(d, sums.ky + i + size), hn::LoadU(d, sums.ky + i)));
      const Vector moment = hn::NegMulAdd(centre, y, ky);
      level = hn::MulAdd(y, y, level);
      tilt = hn::MulAdd(moment, moment, tilt);
      centre = hn::Add(centre, hn::Set(d, kernel_lanes));
    };
    std::size_t i = lane;
    for (; i + kernel_lanes <= count; i += kernel_lanes) add_boxes(i, [](Vector v) HWY_ATTR { return v; });
    if (i < count)
      add_boxes(i, [&](Vector v) HWY_ATTR { return hn::IfThenElseZero(hn::FirstN(d, count - i), v); });
    Vector total = hn::Zero(d);
    for (i = lane; i < terms; i += kernel_lanes) {
      total =
          hn::Add(total, hn::IfThenElseZero(hn::FirstN(d, HWY_MIN(terms - i, kernel_lanes)),
                                            hn::Sub(hn::LoadU(d, yy_ahead + i), hn::LoadU(d, sums.yy + i))));
    }
    hn::Store(level, d, explained.level + lane);
    hn::Store(tilt, d, explained.tilt + lane);
    hn::Store(total, d, squares + lane);
  }
  return add_lanes(squares) - explained.total(n);
}

void autoregress(const double* polynomial, std::size_t order, double* series, std::size_t steps) {
  const Doubles d;
  for (std::size_t t = order; t < steps; ++t) {
    for (std::size_t lane = 0; lane < kernel_lanes; lane += hn::Lanes(d)) {
      double* now = series + t * kernel_lanes + lane;
      const auto subtract_lag = [&](std::size_t lag, Vector sum) HWY_ATTR {
        return hn::NegMulAdd(hn::Set(d, polynomial[lag]), hn::LoadU(d, now - lag * kernel_lanes), sum);
      };
      Vector a = hn::LoadU(d, now);
      Vector b = hn::Zero(d);
      Vector c = hn::Zero(d);
      // The oldest lags come first, so that most of a step need not wait for the one before.
      std::size_t lag = order;
      for (; lag > 3; lag -= 3) {
        a = subtract_lag(lag, a);
        b = subtract_lag(lag - 1, b);
        c = subtract_lag(lag - 2, c);
      }
      a = hn::Add(a, hn::Add(b, c));
      for (; lag > 0; --lag) a = subtract_lag(lag, a);
      hn::StoreU(a, d, now);
    }
  }
}

void descend(const std::int32_t* zeros, std::int32_t all_zeros, std::int32_t bit,
             const RankQueries& queries) {
  const hn::CappedTag<std::int32_t, 16> d;
  const auto ones_start = hn::Set(d, all_zeros);
  for (std::size_t i = 0; i < queries.size; i += hn::Lanes(d)) {
    const auto first = hn::LoadU(d, queries.first + i);
    const auto last = hn::LoadU(d, queries.last + i);
    const auto zeros_first = hn::GatherIndex(d, zeros, first);
    const auto zeros_last = hn::GatherIndex(d, zeros, last);
    const auto is_set = hn::TestBit(hn::LoadU(d, queries.bound + i), hn::Set(d, bit));
    hn::StoreU(hn::Add(hn::LoadU(d, queries.count + i),
                       hn::IfThenElseZero(is_set, hn::Sub(zeros_last, zeros_first))),
               d, queries.count + i);
    hn::StoreU(hn::IfThenElse(is_set, hn::Add(ones_start, hn::Sub(first, zeros_first)), zeros_first), d,
               queries.first + i);
    hn::StoreU(hn::IfThenElse(is_set, hn::Add(ones_start, hn::Sub(last, zeros_last)), zeros_last), d,
               queries.last + i);
  }
}

// Each lane slides a sorted window along its own part of the series. A level leaves and another enters by
// comparisons alone, where a search would branch at random.
void slide_windows(std::span<const std::int16_t> levels, std::int16_t* spreads) {
  const hn::CappedTag<std::int16_t, 32> d;
  using Levels = hn::Vec<decltype(d)>;
  constexpr std::size_t lanes = hn::MaxLanes(d);
  constexpr std::size_t width = quartile_window;
  const std::size_t windows = levels.size() - width + 1;
  const std::size_t each = (windows + lanes - 1) / lanes;
  const auto start_of = [=](std::size_t lane) { return HWY_MIN(lane * each, windows - each); };
  // Interleaved beforehand, since gathering from all those places takes longer than a whole step.
  std::vector<std::int16_t> rows((each + width) * lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const std::int16_t* from = &levels[start_of(lane)];
    HWY_UNROLL(4)
    for (std::size_t step = 0; step + 1 < each + width; ++step) rows[step * lanes + lane] = from[step];
  }
  const auto row = [&](std::size_t step) HWY_ATTR { return hn::LoadU(d, &rows[step * lanes]); };
  const Levels highest = hn::Set(d, highest_level);
  Levels sorted[width + 1];
  for (Levels& level : sorted) level = highest;
  // All but the last level of the first window go in two at a time.
  for (std::size_t filled = 0; filled + 1 < width; filled += 2) {
    const Levels first = row(filled);
    const Levels second = row(filled + 1);
    Levels before = hn::Zero(d);
    Levels before_with_first = hn::Zero(d);
    for (std::size_t k = 0; k < filled + 2; ++k) {
      const Levels with_first = hn::Max(before, hn::Min(sorted[k], first));
      before = sorted[k];
      sorted[k] = hn::Max(before_with_first, hn::Min(with_first, second));
      before_with_first = with_first;
    }
  }
  Levels leaving = highest;
  for (std::size_t step = 0; step < each; ++step) {
    const Levels entering = row(step + width - 1);
    Levels before = hn::Zero(d);
    Levels next = sorted[0];
    HWY_UNROLL(7)
    for (std::size_t k = 0; k < width; ++k) {
      const Levels own = next;
      next = sorted[k + 1];
      const Levels remaining = hn::IfThenElse(hn::Lt(own, leaving), own, next);
      sorted[k] = hn::Max(before, hn::Min(remaining, entering));
      before = remaining;
    }
    const Levels* lower = &sorted[width / 4];
    const Levels* upper = &sorted[3 * (width - 1) / 4];
    const Levels spread = hn::Sub(hn::Add(upper[0], upper[1]), hn::Add(lower[0], lower[1]));
    leaving = row(step);
    hn::StoreU(hn::IfThenElse(hn::Eq(upper[1], highest), hn::Set(d, -1), spread), d, &rows[step * lanes]);
  }
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    std::int16_t* to = spreads + start_of(lane);
    HWY_UNROLL(4)
    for (std::size_t step = 0; step < each; ++step) to[step] = rows[step * lanes + lane];
  }
}

// In stretches that stay in the cache.
void moving_spreads(std::span<const std::int16_t> levels, std::int16_t* spreads) {
  constexpr std::size_t stretch = 12'000;
  for (std::size_t first = 0; first + quartile_window <= levels.size(); first += stretch)
    slide_windows(levels.subspan(first, HWY_MIN(stretch + quartile_window - 1, levels.size() - first)),
                  spreads + first);
}

// Several sums at once, which share the loading of each weight.
template <std::size_t Count>
HWY_INLINE void some_weighted_sums(const double* values, std::size_t stride, std::span<const double> weights,
                                   double* sums) {
  const Doubles d;
  HWY_ALIGN double chains[Count][kernel_lanes];
  for (std::size_t lane = 0; lane < kernel_lanes; lane += hn::Lanes(d)) {
    Vector totals[Count];
    for (Vector& total : totals) total = hn::Zero(d);
    for (std::size_t k = lane; k < weights.size(); k += kernel_lanes) {
      const Vector weight = hn::LoadU(d, &weights[k]);
      for (std::size_t i = 0; i < Count; ++i)
        totals[i] = hn::MulAdd(weight, hn::LoadU(d, values + i * stride + k), totals[i]);
    }
    for (std::size_t i = 0; i < Count; ++i) hn::Store(totals[i], d, chains[i] + lane);
  }
  for (std::size_t i = 0; i < Count; ++i) sums[i] = add_lanes(chains[i]);
}

void weighted_sums(const double* values, std::size_t stride, std::span<const double> weights,
                   std::span<double> sums) {
  constexpr std::size_t together = 8;
  std::size_t i = 0;
  for (; i + together <= sums.size(); i += together)
    some_weighted_sums<together>(values + i * stride, stride, weights, &sums[i]);
  for (; i < sums.size(); ++i) some_weighted_sums<1>(values + i * stride, stride, weights, &sums[i]);
}

void recur(const double* leaving, const double* entering, double limit, double* distances,
           std::span<std::uint64_t> near) {
  const Doubles d;
  const Vector bound = hn::Set(d, limit);
  const Vector own_leaving = hn::Set(d, leaving[0]);
  const Vector own_entering = hn::Set(d, entering[0]);
  for (std::size_t word = 0; word < near.size(); ++word) {
    std::uint64_t bits = 0;
    for (std::size_t bit = 0; bit < 64; bit += hn::MaxLanes(d)) {
      const std::size_t k = 64 * word + bit;
      const Vector distance = hn::LoadU(d, distances + k);
      std::uint8_t mask[8] = {};
      hn::StoreMaskBits(d, hn::Le(distance, bound), mask);
      bits |= std::uint64_t{mask[0]} << bit;
      const Vector gained = hn::Sub(hn::LoadU(d, entering + k), own_entering);
      const Vector lost = hn::Sub(hn::LoadU(d, leaving + k), own_leaving);
      hn::StoreU(hn::Add(distance, hn::Sub(hn::Mul(gained, gained), hn::Mul(lost, lost))), d, distances + k);
    }
    near[word] = bits;
  }
}

constexpr Kernels named_kernels(const char* target) {
  return {target,         prefix_sums,   tile_block, sliding_residual, autoregress, descend,
          moving_spreads, weighted_sums, recur};
}

}  // namespace kardia::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kardia {

const std::vector<Kernels>& supported_kernels() {
  static const std::vector<Kernels> supported = [] {
    std::vector<Kernels> found;
#if HWY_TARGETS & HWY_AVX3
    if (widest_instruction_set() >= InstructionSet::avx512) found.push_back(N_AVX3::named_kernels("AVX-512"));
#endif
#if HWY_TARGETS & HWY_AVX2
    if (widest_instruction_set() >= InstructionSet::avx2) found.push_back(N_AVX2::named_kernels("AVX2"));
#endif
    found.push_back(HWY_STATIC_DISPATCH(named_kernels)("baseline"));
    return found;
  }();
  return supported;
}

}  // namespace kardia
#endif
