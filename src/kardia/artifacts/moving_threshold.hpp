// The adaptive rule's threshold, which follows the quartiles of the sizes of 91 values about each.
//
// Exact quartiles of every window would take longer than the rest of an analysis. Those of the sizes in whole
// eighths of a ms are far quicker, and bound the threshold. Only a test that the bounds leave open needs
// more.
#pragma once

#include <algorithm>
#include <cstdint>

#include "kardia/numeric/summary.hpp"

namespace kardia {

// The quantile of a few values, as quantile_of_sorted would give it.
double quantile_of_few(NumberSpan values, double probability);

// Near either end, a window cannot be centred, and the nearest whole one stands in.
template <class Values>
void extend_to_ends(Values& centred, std::size_t width) {
  const auto first = centred.begin() + static_cast<std::ptrdiff_t>(width / 2);
  const auto last = first + static_cast<std::ptrdiff_t>(centred.size() - width);
  std::fill(centred.begin(), first, *first);
  std::fill(last + 1, centred.end(), *last);
}

class MovingThreshold {
 public:
  // It refers to the values. It is told beforehand beyond how many thresholds a size will be of interest.
  MovingThreshold(NumberSpan values_ms, double multiple);

  // Sets the mark of each value whose size may be over that multiple of its threshold.
  void mark_large(std::uint8_t* marks) const;

  // test(the threshold of value j). As the threshold rises, the answer may change only once.
  template <class Test>
  bool passes(std::size_t j, const Test& test) const {
    if (spreads_[j] < 0) return test(exact_ms(j));
    const bool at_least = test(bound_ms(spreads_[j] - spread_error));
    return at_least == test(bound_ms(spreads_[j] + spread_error)) ? at_least : test(exact_ms(j));
  }

  // Whether `ms` is more than that many of the threshold of value j.
  bool exceeded_by(std::size_t j, double ms, double thresholds) const {
    const auto is_over = [=](double threshold) { return ms / threshold > thresholds; };
    return is_over(threshold_ms(0)) && passes(j, is_over);
  }

 private:
  static constexpr double levels_a_ms = 8;
  // Each of two pairs of sizes was rounded down by less than two levels. The rest allows for rounding noise.
  static constexpr double spread_error = 2.01;

  static double threshold_ms(double interquartile_range_ms) {
    constexpr double quartile_deviations = 5.2;
    // One tick of a 128 Hz clock: without a floor, flat and quantised data would have a threshold of 0.
    constexpr double least_deviation_ms = 1000.0 / 128;
    return quartile_deviations * std::max(least_deviation_ms, interquartile_range_ms / 2);
  }
  static double bound_ms(double spread) { return threshold_ms(spread / (2 * levels_a_ms)); }
  double exact_ms(std::size_t j) const;

  NumberSpan values_ms_;
  double multiple_;
  std::vector<std::int16_t> spreads_;  // see Kernels::moving_spreads; -1 if not known
};

}  // namespace kardia
