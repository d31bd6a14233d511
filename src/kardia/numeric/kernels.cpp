#include "kardia/numeric/kernels.hpp"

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

// Doubles that are not negative have the order of their bits, and AVX-512 has more units for integers.
using Ordered =
    std::conditional_t<HWY_ARCH_X86 != 0 && HWY_TARGET <= HWY_AVX3, hn::RebindToSigned<Doubles>, Doubles>;

// Each lane slides a sorted window along its own part of the series. A value leaves and another enters by
// comparisons alone, where a search would branch at random.
void slide_windows(std::span<const double> values, const MovingQuantiles& wanted) {
  const Doubles d;
  constexpr std::size_t lanes = hn::MaxLanes(Doubles());
  const std::size_t width = wanted.width;
  const std::size_t windows = values.size() - width + 1;
  const std::size_t each = (windows + lanes - 1) / lanes;
  std::size_t starts[lanes];
  for (std::size_t lane = 0; lane < lanes; ++lane) starts[lane] = HWY_MIN(lane * each, windows - each);
  // Interleaved beforehand, since gathering from eight places takes longer than a whole step.
  thread_local std::vector<double> scratch;
  scratch.resize(HWY_MAX(scratch.size(), (each + width) * lanes));
  double* interleaved = scratch.data();
  for (std::size_t step = 0; step + 1 < each + width; ++step)
    for (std::size_t lane = 0; lane < lanes; ++lane)
      interleaved[step * lanes + lane] = values[starts[lane] + step];
  const auto values_at = [&](std::size_t step) HWY_ATTR { return hn::LoadU(d, &interleaved[step * lanes]); };
  const Vector beyond = hn::Set(d, std::numeric_limits<double>::max());
  Vector sorted[widest_moving_window + 1];
  for (std::size_t k = 0; k <= width; ++k) sorted[k] = beyond;
  const auto replace = [&](Vector leaving, Vector entering, std::size_t filled) HWY_ATTR {
    const auto comparable = [&](Vector v) HWY_ATTR { return hn::BitCast(Ordered(), v); };
    auto before = hn::Zero(Ordered());
    auto next = comparable(sorted[0]);
    HWY_UNROLL(4)
    for (std::size_t k = 0; k < filled; ++k) {
      const auto own = next;
      next = comparable(sorted[k + 1]);
      const auto remaining = hn::IfThenElse(hn::Lt(own, comparable(leaving)), own, next);
      sorted[k] = hn::BitCast(d, hn::Max(before, hn::Min(remaining, comparable(entering))));
      before = remaining;
    }
  };
  const auto store = [&](double probability, double* out) HWY_ATTR {
    const double position = probability * static_cast<double>(width - 1);
    const auto below = static_cast<std::size_t>(position);
    const Vector rise = hn::Sub(sorted[HWY_MIN(below + 1, width - 1)], sorted[below]);
    HWY_ALIGN double found[lanes];
    hn::Store(hn::Add(sorted[below], hn::Mul(hn::Set(d, position - static_cast<double>(below)), rise)), d,
              found);
    for (std::size_t lane = 0; lane < lanes; ++lane) out[starts[lane]] = found[lane];
  };
  for (std::size_t k = 0; k + 1 < width; ++k) replace(beyond, values_at(k), k + 1);
  for (std::size_t step = 0; step < each; ++step) {
    replace(step > 0 ? values_at(step - 1) : beyond, values_at(step + width - 1), width);
    store(wanted.lower_probability, wanted.lower + step);
    if (wanted.upper != nullptr) store(wanted.upper_probability, wanted.upper + step);
  }
}

// In stretches that stay in the cache.
void moving_quantiles(std::span<const double> values, const MovingQuantiles& wanted) {
  constexpr std::size_t stretch = 16'384;
  for (std::size_t first = 0; first + wanted.width <= values.size(); first += stretch) {
    MovingQuantiles own = wanted;
    own.lower += first;
    if (own.upper != nullptr) own.upper += first;
    slide_windows(values.subspan(first, HWY_MIN(stretch + wanted.width - 1, values.size() - first)), own);
  }
}

void weighted_sums(const double* values, std::size_t stride, std::span<const double> weights,
                   std::span<double> sums) {
  const Doubles d;
  for (std::size_t i = 0; i < sums.size(); ++i, values += stride) {
    HWY_ALIGN double chains[kernel_lanes];
    for (std::size_t lane = 0; lane < kernel_lanes; lane += hn::Lanes(d)) {
      const auto add = [&](std::size_t k, Vector sum) HWY_ATTR {
        return hn::MulAdd(hn::LoadU(d, &weights[k]), hn::LoadU(d, values + k), sum);
      };
      Vector even = hn::Zero(d);
      Vector odd = hn::Zero(d);
      std::size_t k = lane;
      for (; k + kernel_lanes < weights.size(); k += 2 * kernel_lanes) {
        even = add(k, even);
        odd = add(k + kernel_lanes, odd);
      }
      hn::Store(hn::Add(k < weights.size() ? add(k, even) : even, odd), d, chains + lane);
    }
    sums[i] = add_lanes(chains);
  }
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
  return {target,           prefix_sums,   tile_block, sliding_residual, autoregress, descend,
          moving_quantiles, weighted_sums, recur};
}

}  // namespace kardia::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kardia {

const std::vector<Kernels>& supported_kernels() {
  static const std::vector<Kernels> supported = [] {
    std::vector<Kernels> found;
#if HWY_ARCH_X86
    const bool avx2 =
        __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
#if HWY_TARGETS & HWY_AVX3
    if (avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))
      found.push_back(N_AVX3::named_kernels("AVX-512"));
#endif
#if HWY_TARGETS & HWY_AVX2
    if (avx2) found.push_back(N_AVX2::named_kernels("AVX2"));
#endif
#endif
    found.push_back(HWY_STATIC_DISPATCH(named_kernels)("baseline"));
    return found;
  }();
  return supported;
}

}  // namespace kardia
#endif
