#include "kardia/numeric/interpolation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kardia/numeric/vectorised.hpp"

namespace kardia {

namespace {

// Runs state = step(i, state) for each i in order, and gives keep(i, state) each result. The step must
// shrink any error in its state, as those of a diagonally dominant system do. Then four parts of a long run
// can start early from a state of zero, and run side by side, which hides the wait for each step's result.
template <class State, class Step, class Keep>
void run_recursion(std::size_t count, State state, const Step& step, const Keep& keep) {
  constexpr std::size_t forgetting = 48;
  std::size_t done = 0;
  if (count > 4 * forgetting) {
    std::array<State, 4> states{state};
    const std::size_t each = (count - forgetting) / states.size();
    for (std::size_t t = 0; t < each + forgetting; ++t) {
      for (std::size_t part = 0; part < states.size(); ++part) {
        states[part] = step(part * each + t, states[part]);
        if (part == 0 || t >= forgetting) keep(part * each + t, states[part]);
      }
    }
    done = states.size() * each + forgetting;
    state = states.back();
  }
  for (; done < count; ++done) keep(done, state = step(done, state));
}

struct EliminatedRow {
  double upper, right;
};

}  // namespace

std::size_t piece_at(NumberSpan x, double at) {
  return static_cast<std::size_t>(std::upper_bound(x.begin() + 1, x.end() - 1, at) - x.begin()) - 1;
}

double interpolate_linear(NumberSpan x, NumberSpan y, double at) {
  const std::size_t i = piece_at(x, at);
  return std::lerp(y[i], y[i + 1], (at - x[i]) / (x[i + 1] - x[i]));
}

Spline::Spline(NumberSpan x, NumberSpan y) : x_(x), y_(y), slope_(x.size()) {
  const std::size_t n = x.size();
  const auto h = [x](std::size_t i) { return x[i + 1] - x[i]; };
  Numbers chord(n - 1);
  vectorised([=, out = chord.data()] {
    for (std::size_t i = 0; i + 1 < n; ++i) out[i] = (y[i + 1] - y[i]) / h(i);
  });
  if (n <= 3) {
    const double curvature = (chord.back() - chord.front()) / (x.back() - x.front());
    for (std::size_t i = 0; i < n; ++i) slope_[i] = chord[0] + curvature * ((x[i] - x[0]) + (x[i] - x[1]));
    return;
  }
  // The right side of an end row, which asks for one cubic over the two outer pieces.
  const auto end_row = [&](std::size_t outer, std::size_t inner) {
    const double both = h(outer) + h(inner);
    return ((h(outer) + 2 * both) * h(inner) * chord[outer] + square(h(outer)) * chord[inner]) / both;
  };
  // Tridiagonal elimination, with each row divided by its pivot.
  Numbers upper(n);
  upper[0] = (h(0) + h(1)) / h(1);
  slope_[0] = end_row(0, 1) / h(1);
  run_recursion(
      n - 2, EliminatedRow{.upper = upper[0], .right = slope_[0]},
      [&](std::size_t i, const EliminatedRow& above) {
        const double inverse_pivot = 1 / (2 * (h(i) + h(i + 1)) - h(i + 1) * above.upper);
        return EliminatedRow{
            .upper = h(i) * inverse_pivot,
            .right =
                (3 * (h(i + 1) * chord[i] + h(i) * chord[i + 1]) - h(i + 1) * above.right) * inverse_pivot};
      },
      [&](std::size_t i, const EliminatedRow& row) {
        upper[i + 1] = row.upper;
        slope_[i + 1] = row.right;
      });
  const double last_two = h(n - 2) + h(n - 3);
  slope_[n - 1] = (end_row(n - 2, n - 3) - last_two * slope_[n - 2]) / (h(n - 3) - last_two * upper[n - 2]);
  run_recursion(
      n - 1, slope_[n - 1],
      [&](std::size_t i, double next) { return slope_[n - 2 - i] - upper[n - 2 - i] * next; },
      [&](std::size_t i, double slope) { slope_[n - 2 - i] = slope; });
}

Numbers smooth_trend(NumberSpan values, double lambda) {
  const std::size_t n = values.size();
  Numbers diagonal(n, 1.0);
  Numbers first(n);
  Numbers second(n);
  const double weight = square(lambda);
  for (std::size_t i = 0; i + 2 < n; ++i) {
    diagonal[i] += weight;
    diagonal[i + 1] += 4 * weight;
    diagonal[i + 2] += weight;
    first[i] -= 2 * weight;
    first[i + 1] -= 2 * weight;
    second[i] = weight;
  }
  // Symmetric elimination of the two bands below the diagonal, then back substitution.
  Numbers trend(values.begin(), values.end());
  for (std::size_t i = 0; i + 1 < n; ++i) {
    const double near = first[i] / diagonal[i];
    diagonal[i + 1] -= near * first[i];
    trend[i + 1] -= near * trend[i];
    if (i + 2 == n) break;
    const double far = second[i] / diagonal[i];
    first[i + 1] -= near * second[i];
    diagonal[i + 2] -= far * second[i];
    trend[i + 2] -= far * trend[i];
  }
  for (std::size_t i = n; i-- > 0;) {
    if (i + 1 < n) trend[i] -= first[i] * trend[i + 1];
    if (i + 2 < n) trend[i] -= second[i] * trend[i + 2];
    trend[i] /= diagonal[i];
  }
  return trend;
}

}  // namespace kardia
