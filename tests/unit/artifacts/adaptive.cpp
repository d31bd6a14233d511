// The adaptive rule against its definition, worked out window by window.
#include "kardia/artifacts/rules.hpp"
#include "kardia/numeric/random.hpp"
#include "support/checks.hpp"

namespace kardia::test {
namespace {

double quantile_about(const Numbers& values, std::size_t j, std::size_t most, double probability) {
  const std::size_t width = std::min(most, values.size());
  const double* first = &values[std::min(j - std::min(j, width / 2), values.size() - width)];
  Numbers sizes(width);
  std::transform(first, first + width, sizes.begin(), [](double value) { return std::abs(value); });
  std::sort(sizes.begin(), sizes.end());
  const double position = probability * real(width - 1);
  const auto below = static_cast<std::size_t>(position);
  return sizes[below] + (position - real(below)) * (sizes[below + 1] - sizes[below]);
}

double plain_threshold(const Numbers& values, std::size_t j) {
  return 5.2 * std::max(1000.0 / 128,
                        (quantile_about(values, j, 91, 0.75) - quantile_about(values, j, 91, 0.25)) / 2);
}

Verdicts plain_adaptive_rule(const Numbers& lengths) {
  const std::size_t n = lengths.size();
  Numbers medians(n);
  Numbers offsets(n);
  Numbers steps(n);
  for (std::size_t j = 0; j < n; ++j) {
    medians[j] = quantile_about(lengths, j, 11, 0.5);
    offsets[j] = (lengths[j] - medians[j]) * (lengths[j] < medians[j] ? 2 : 1);
    steps[j] = lengths[j] - (j > 0 ? lengths[j - 1] : medians[0]);
  }
  Numbers d(n + 2);
  for (std::size_t j = 0; j < n; ++j) d[j] = steps[j] / plain_threshold(steps, j);
  d[n] = (medians.back() - lengths.back()) / plain_threshold(steps, n - 1);
  Verdicts irregular(n);
  for (std::size_t j = 0; j < n; ++j) {
    const double tolerance = plain_threshold(offsets, j);
    if (j > 0 && ((d[j] > 1 && std::max(d[j - 1], d[j + 1]) < -0.13 * d[j] - 0.17) ||
                  (d[j] < -1 && std::min(d[j - 1], d[j + 1]) > -0.13 * d[j] + 0.17))) {
      irregular[j - 1] = irregular[j] = 1;
    } else if (irregular[j] == 0 &&
               ((d[j] > 1 && std::min(d[j + 1], d[j + 2]) < -1) ||
                (d[j] < -1 && std::max(d[j + 1], d[j + 2]) > 1) || std::abs(offsets[j]) / tolerance > 3)) {
      irregular[j] = 1;
      if (j + 1 < n && offsets[j] < 0 && std::abs(lengths[j] + lengths[j + 1] - medians[j]) < tolerance)
        irregular[j + 1] = 1;
    }
  }
  return irregular;
}

}  // namespace

TEST_CASE("the adaptive rule gives the verdicts of exact quartiles") {
  std::ptrdiff_t rejected_in_all = 0;
  for (const std::size_t count : {3, 10, 11, 90, 91, 92, 400, 2500}) {
    // The widest spread passes what the quick quartiles can hold.
    for (const double spread_ms : {4.0, 25.0, 90.0, 3000.0}) {
      for (const double tick_ms : {1e-6, 1000.0 / 128}) {
        Numbers lengths = draw_normal(count, count);
        for (double& length : lengths)
          length = std::abs(800 + spread_ms * length * std::sqrt(std::abs(length)));
        for (std::size_t j = 1; j + 1 < count; j += 157) lengths[j + 1] -= lengths[j] = 0.4 * lengths[j + 1];
        for (double& length : lengths) length = tick_ms * std::round(length / tick_ms);
        const Verdicts expected = plain_adaptive_rule(lengths);
        CAPTURE(count);
        CAPTURE(spread_ms);
        REQUIRE(adaptive_rule(lengths) == expected);
        rejected_in_all += std::count(expected.begin(), expected.end(), 1);
      }
    }
  }
  CHECK(rejected_in_all > 500);
}

}  // namespace kardia::test
