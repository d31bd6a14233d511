#include "kardia/numeric/summary.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "kardia/numeric/vectorised.hpp"

namespace kardia {
namespace {

// The processor works on this many chains at once, whatever the width of its registers.
constexpr std::size_t chains = 16;

// Folds term(0) ... term(count - 1) with `join`, in an order that depends on the count alone.
template <class Term, class Join>
double fold_terms(std::size_t count, double neutral, Term term, Join join) {
  return vectorised([=] {
    std::array<double, chains> parts{};
    parts.fill(neutral);
    const std::size_t whole = count / chains * chains;
    for (std::size_t i = 0; i < whole; i += chains)
      for (std::size_t k = 0; k < chains; ++k) parts[k] = join(parts[k], term(i + k));
    double rest = neutral;
    for (std::size_t i = whole; i < count; ++i) rest = join(rest, term(i));
    for (std::size_t half = chains / 2; half > 0; half /= 2)
      for (std::size_t k = 0; k < half; ++k) parts[k] = join(parts[k], parts[k + half]);
    return join(parts[0], rest);
  });
}

template <class Term>
double sum_terms(std::size_t count, Term term) {
  return fold_terms(count, 0, term, std::plus());
}

}  // namespace

double mean(NumberSpan values) {
  if (values.empty()) return NAN;
  // Relative to the first value, so that a constant series has exactly that mean.
  return values[0] +
         sum_terms(values.size(), [=](std::size_t i) { return values[i] - values[0]; }) / real(values.size());
}

double covariance(NumberSpan x, NumberSpan y) {
  if (x.size() < 2) return NAN;
  const double x_mean = mean(x);
  const double y_mean = x.data() == y.data() ? x_mean : mean(y);
  return sum_terms(x.size(), [=](std::size_t i) { return (x[i] - x_mean) * (y[i] - y_mean); }) /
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

// Each value that may still be the one is ranked by counting. Partitioning would branch at random.
double order_statistic(NumberSpan few, std::size_t rank) {
  return vectorised([=]() -> double {
    double too_low = NAN;
    double too_high = NAN;
    for (const double value : few) {
      if (value <= too_low || value >= too_high || std::isnan(value)) continue;
      std::size_t below = 0;
      std::size_t up_to = 0;
      for (const double other : few) {
        below += other < value ? 1 : 0;
        up_to += other <= value ? 1 : 0;
      }
      if (below <= rank && rank < up_to) return value;
      (rank < below ? too_high : too_low) = value;
    }
    return NAN;
  });
}

double median(Numbers values) {
  if (values.empty()) return NAN;
  if (values.size() <= 128) {
    const double upper = order_statistic(values, values.size() / 2);
    return values.size() % 2 == 1 ? upper : (upper + order_statistic(values, values.size() / 2 - 1)) / 2;
  }
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

// std::ranges::minmax compares neighbours, with a branch that beats take at random.
std::pair<double, double> extremes(NumberSpan values) {
  if (values.empty()) return {0, 0};
  const auto value = [=](std::size_t i) { return values[i]; };
  return {fold_terms(values.size(), values[0], value, [](double a, double b) { return b < a ? b : a; }),
          fold_terms(values.size(), values[0], value, [](double a, double b) { return b > a ? b : a; })};
}

double sum_of(NumberSpan values) {
  return sum_terms(values.size(), [=](std::size_t i) { return values[i]; });
}

double sum_of_products(NumberSpan x, NumberSpan y) {
  return sum_terms(x.size(), [=](std::size_t i) { return x[i] * y[i]; });
}

double sum_under_squared_weights(NumberSpan values, NumberSpan weights) {
  return sum_terms(values.size(), [=](std::size_t i) { return square(weights[i]) * values[i]; });
}

double sum_of_squares(NumberSpan values) {
  return sum_terms(values.size(), [=](std::size_t i) { return square(values[i]); });
}

double sum_of_squared_steps(NumberSpan values) {
  return sum_terms(values.empty() ? 0 : values.size() - 1,
                   [=](std::size_t i) { return square(values[i + 1] - values[i]); });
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
