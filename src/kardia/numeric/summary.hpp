// Means, spreads, quantiles and straight lines.
#pragma once
#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace kardia {

using Numbers = std::vector<double>;
using NumberSpan = std::span<const double>;

constexpr double square(double x) { return x * x; }
template <class Integer>
constexpr double real(Integer count) {
  return static_cast<double>(count);
}

// Each of these is NaN if there are too few values.
double mean(NumberSpan values);
double variance(NumberSpan values);  // over n - 1
double standard_deviation(NumberSpan values);
double covariance(NumberSpan x, NumberSpan y);
// Linear between order statistics: R's type 7.
double quantile_of_sorted(NumberSpan sorted, double probability);
// The value that would stand at this position if they were sorted. The time may grow with the count squared.
double order_statistic(NumberSpan few, std::size_t rank);
double median(Numbers values);
// The least and the greatest; both 0 if there is no value.
std::pair<double, double> extremes(NumberSpan values);
double sum_of(NumberSpan values);
double sum_of_products(NumberSpan x, NumberSpan y);
double sum_under_squared_weights(NumberSpan values, NumberSpan weights);
double sum_of_squares(NumberSpan values);
// Of the differences between neighbours.
double sum_of_squared_steps(NumberSpan values);
Numbers differences(NumberSpan values);
Numbers centred(NumberSpan values);

// The least and the greatest of those that are finite; infinities the wrong way round if none is.
template <class Values>
std::pair<double, double> finite_extremes(const Values& values) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  return {low, high};
}

struct Line {
  double slope, intercept, r2;
};
Line fit_line(NumberSpan x, NumberSpan y);

// Welford's running mean and variance.
class RunningMoments {
 public:
  void add(double value);
  double count() const { return count_; }
  double mean() const;
  double standard_deviation() const;

 private:
  double count_ = 0, mean_ = 0, squares_ = 0;
};

}  // namespace kardia
