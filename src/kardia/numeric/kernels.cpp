#include "kardia/numeric/kernels.hpp"

// Highway's dispatcher lives in a shared library that calibrates a timer at each start, which takes
// longer than a whole short analysis. So only its headers are used, and the table below dispatches.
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

double tiled_residual(const PrefixSums& sums, std::size_t first, std::size_t count, std::size_t size) {
  const Doubles d;
  const hn::RebindToSigned<Doubles> di;
  const auto n = static_cast<double>(size);
  const std::size_t end = first + count * size;
  const auto last = hn::Set(di, static_cast<std::int64_t>(end));
  Explained explained;
  for (std::size_t lane = 0; lane < kernel_lanes; lane += hn::Lanes(d)) {
    const Vector starts = hn::MulAdd(hn::Iota(d, static_cast<double>(lane)), hn::Set(d, n),
                                     hn::Set(d, static_cast<double>(first)));
    auto index = hn::ConvertTo(di, starts);
    Vector centre = hn::Add(starts, hn::Set(d, (n - 1) / 2));
    Vector level = hn::Zero(d);
    Vector tilt = hn::Zero(d);
    for (std::size_t box = lane; box < count; box += kernel_lanes) {
      // Lanes past the last box get an empty one, which adds nothing.
      const auto from = hn::Min(index, last);
      const auto to = hn::Min(hn::Add(index, hn::Set(di, static_cast<std::int64_t>(size))), last);
      const Vector y = hn::Sub(hn::GatherIndex(d, sums.y, to), hn::GatherIndex(d, sums.y, from));
      const Vector ky = hn::Sub(hn::GatherIndex(d, sums.ky, to), hn::GatherIndex(d, sums.ky, from));
      const Vector moment = hn::NegMulAdd(centre, y, ky);
      level = hn::MulAdd(y, y, level);
      tilt = hn::MulAdd(moment, moment, tilt);
      index = hn::Add(index, hn::Set(di, static_cast<std::int64_t>(size * kernel_lanes)));
      centre = hn::Add(centre, hn::Set(d, n * kernel_lanes));
    }
    hn::Store(level, d, explained.level + lane);
    hn::Store(tilt, d, explained.tilt + lane);
  }
  return (sums.yy[end] - sums.yy[first]) - explained.total(n);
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

constexpr Kernels named_kernels(const char* target) {
  return {target, tiled_residual, sliding_residual, autoregress, descend};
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
