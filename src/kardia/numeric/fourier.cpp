#include "kardia/numeric/fourier.hpp"

#include <fftw3.h>

#include <algorithm>
#include <map>
#include <mutex>

namespace kardia {
namespace {

std::mutex planner;

enum class Direction { forward, inverse };

// A plan with its own aligned buffer.
class Transform {
 public:
  // FFTW takes 20 times as long to plan a short real transform as a complex one, and longer than a
  // whole five-minute analysis. So short ones are complex; long ones are real, and run in place.
  Transform(std::size_t points, Direction direction)
      : points_(points), is_complex_(direction == Direction::forward && points <= 8192) {
    // Everything in FFTW but fftw_execute must run on one thread at a time.
    const std::lock_guard lock(planner);
    buffer_ = fftw_alloc_complex(is_complex_ ? 2 * points : points / 2 + 1);
    if (buffer_ == nullptr) throw std::bad_alloc();
    // Only FFTW_ESTIMATE picks the same algorithm, and so the same bits, in every run.
    const int n = static_cast<int>(points);
    if (is_complex_)
      plan_ = fftw_plan_dft_1d(n, buffer_ + points, buffer_, FFTW_FORWARD, FFTW_ESTIMATE);
    else if (direction == Direction::inverse)
      plan_ = fftw_plan_dft_c2r_1d(n, buffer_, samples(), FFTW_ESTIMATE);
    else
      plan_ = fftw_plan_dft_r2c_1d(n, samples(), buffer_, FFTW_ESTIMATE);
  }
  Transform(const Transform&) = delete;
  Transform& operator=(const Transform&) = delete;
  ~Transform() {
    const std::lock_guard lock(planner);
    fftw_destroy_plan(plan_);
    fftw_free(buffer_);
  }
  double* samples() { return reinterpret_cast<double*>(buffer_); }
  std::complex<double>* bins() { return reinterpret_cast<std::complex<double>*>(buffer_); }
  void load(NumberSpan values) {
    const auto pad = [&](auto* input) {
      std::fill(std::copy_n(values.begin(), std::min(values.size(), points_), input), input + points_, 0.0);
    };
    if (is_complex_)
      pad(bins() + points_);
    else
      pad(samples());
  }
  void run() { fftw_execute(plan_); }

 private:
  std::size_t points_;
  bool is_complex_;
  fftw_complex* buffer_;
  fftw_plan plan_;
};

// Each thread keeps its plans until they hold too much memory.
Transform& cached_transform(std::size_t points, Direction direction) {
  constexpr std::size_t most_cached_points = std::size_t{1} << 20;
  thread_local std::map<std::pair<std::size_t, Direction>, Transform> cache;
  thread_local std::size_t cached_points = 0;
  if (!cache.contains({points, direction})) {
    if (cached_points + points > most_cached_points) {
      cache.clear();
      cached_points = 0;
    }
    cached_points += points;
  }
  return cache.try_emplace({points, direction}, points, direction).first->second;
}

std::span<const std::complex<double>> transform_forward(NumberSpan values, std::size_t points) {
  Transform& transform = cached_transform(points, Direction::forward);
  transform.load(values);
  transform.run();
  return {transform.bins(), points / 2 + 1};
}

}  // namespace

Complexes real_dft(NumberSpan values, std::size_t points) {
  const auto bins = transform_forward(values, points);
  return {bins.begin(), bins.end()};
}

Numbers squared_dft(NumberSpan values, std::size_t points) {
  const auto bins = transform_forward(values, points);
  Numbers power(bins.size());
  for (std::size_t k = 0; k < bins.size(); ++k) power[k] = square(bins[k].real()) + square(bins[k].imag());
  return power;
}

Numbers inverse_real_dft(const Complexes& bins, std::size_t points) {
  Transform& transform = cached_transform(points, Direction::inverse);
  std::copy_n(bins.begin(), points / 2 + 1, transform.bins());
  transform.run();
  return {transform.samples(), transform.samples() + points};
}

}  // namespace kardia
