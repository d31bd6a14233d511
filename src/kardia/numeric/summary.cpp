#include "kardia/numeric/summary.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace kardia {
namespace {

// Four chains of additions, which the processor overlaps.
template <class Term>
double sum_terms(std::size_t count, const Term& term) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4)
    for (std::size_t k = 0; k < 4; ++k) sums[k] += term(i + k);
  for (; i < count; ++i) sums[0] += term(i);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

}  // namespace

double mean(NumberSpan values) {
  if (values.empty()) return NAN;
  // Relative to the first value, so that a constant series has exactly that mean.
  return values[0] +
         sum_terms(values.size(), [&](std::size_t i) { return values[i] - values[0]; }) / real(values.size());
}

double covariance(NumberSpan x, NumberSpan y) {
  if (x.size() < 2) return NAN;
  const double x_mean = mean(x);
  const double y_mean = x.data() == y.data() ? x_mean : mean(y);
  return sum_terms(x.size(), [&](std::size_t i) { return (x[i] - x_mean) * (y[i] - y_mean); }) /
         real(x.size() - 1);
}

double variance(NumberSpan values) { return covariance(values, values); }
double standard_deviation(NumberSpan values) { return std::sqrt(variance(values)); }

double quantile_of_sorted(NumberSpan sorted, double probability) {
  if (sorted.empty()) return NAN;
  const double position = probability * real(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)], position - real(below));
}

double median(Numbers values) {
  if (values.empty()) return NAN;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

// std::ranges::minmax compares neighbours, with a branch that beats take at random.
std::pair<double, double> extremes(NumberSpan values) {
  constexpr std::size_t chains = 4;
  std::array<double, chains> least{};
  least.fill(values.empty() ? 0 : values[0]);
  std::array<double, chains> most = least;
  for (std::size_t i = 0; i < values.size(); i += chains) {
    for (std::size_t k = 0; k < chains; ++k) {
      const double value = values[std::min(i + k, values.size() - 1)];
      least[k] = std::min(least[k], value);
      most[k] = std::max(most[k], value);
    }
  }
  return {*std::min_element(least.begin(), least.end()), *std::max_element(most.begin(), most.end())};
}

double sum_of_squares(NumberSpan values) {
  return sum_terms(values.size(), [&](std::size_t i) { return square(values[i]); });
}

double sum_of_squared_steps(NumberSpan values) {
  return sum_terms(values.empty() ? 0 : values.size() - 1,
                   [&](std::size_t i) { return square(values[i + 1] - values[i]); });
}

Numbers differences(NumberSpan values) {
  Numbers steps(values.empty() ? 0 : values.size() - 1);
  for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = values[i + 1] - values[i];
  return steps;
}

Numbers centred(NumberSpan values) {
  Numbers result(values.begin(), values.end());
  const double centre = mean(values);
  for (double& value : result) value -= centre;
  return result;
}

Line fit_line(NumberSpan x, NumberSpan y) {
  const double xy = covariance(x, y);
  const double slope = xy / variance(x);
  return {slope, mean(y) - slope * mean(x), std::min(slope * xy / variance(y), 1.0)};
}

void RunningMoments::add(double value) {
  const double step = value - mean_;
  mean_ += step / ++count_;
  squares_ += step * (value - mean_);
}

double RunningMoments::mean() const { return count_ > 0 ? mean_ : NAN; }
double RunningMoments::standard_deviation() const {
  return count_ > 1 ? std::sqrt(squares_ / (count_ - 1)) : NAN;
}

}  // namespace kardia
