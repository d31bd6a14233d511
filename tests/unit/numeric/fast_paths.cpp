// The quick ways of long series, against the plain ones.
#include <algorithm>
#include <numbers>

#include "kardia/numeric/fourier.hpp"
#include "kardia/numeric/gaussian_filter.hpp"
#include "kardia/numeric/interpolation.hpp"
#include "kardia/numeric/recurrence_counts.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("every kernel's moving spreads are those of each sorted window") {
  std::vector<std::int16_t> levels;
  for (const double value : noise(SeriesKind::heart, 12'500))
    levels.push_back(static_cast<std::int16_t>(value / 4));
  std::fill_n(&levels[300], 30, highest_level);
  for (const std::size_t count : {quartile_window, quartile_window + 3, levels.size()}) {
    for (const Kernels& kernels : supported_kernels()) {
      std::vector<std::int16_t> spreads(count - quartile_window + 1);
      kernels.moving_spreads(std::span(levels).first(count), spreads.data());
      for (std::size_t i = 0; i < spreads.size(); i += i < 500 || i > 11'900 ? 1 : 53) {
        Numbers sorted(&levels[i], &levels[i] + quartile_window);
        std::sort(sorted.begin(), sorted.end());
        const double range = quantile_of_sorted(sorted, 0.75) - quantile_of_sorted(sorted, 0.25);
        REQUIRE(spreads[i] == (sorted[68] == highest_level ? -1 : 2 * range));
      }
    }
  }
}

TEST_CASE("every kernel finds the lines of a periodic series' recurrence plot") {
  Numbers values(200);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = real(i % 7);
  for (const Kernels& kernels : supported_kernels()) {
    const RecurrenceCounts counts = count_recurrences(values, 3, 0.5, kernels);
    std::size_t points = 198;
    for (std::size_t length = 1; length < 198; ++length) {
      const bool is_a_diagonal = (198 - length) % 7 == 0;
      REQUIRE(counts.lines[length] == (is_a_diagonal ? 1 : 0));
      points += is_a_diagonal ? 2 * length : 0;
    }
    CHECK(counts.lone_points == points);
  }
}

TEST_CASE("the slow end of a spectrum is that of the whole transform") {
  for (const std::size_t count : {2049, 4096}) {
    const Numbers values = centred(noise(SeriesKind::white, count));
    const Numbers whole = squared_dft(values, 4096);
    for (const std::size_t bins : {1, 7, 85, 300}) {
      const Numbers slow = slow_squared_dft(values, 4096, bins);
      for (std::size_t k = 0; k < bins; ++k)
        REQUIRE(std::sqrt(slow[k]) ==
                absolute(std::sqrt(whole[k]), 1e-8 * std::sqrt(extremes(whole).second)));
    }
  }
}

TEST_CASE("a spline through many uneven points reproduces a cubic") {
  const auto cubic = [](double x) { return 800 + x - 0.3 * x * x + 0.02 * x * x * x; };
  Numbers x{0};
  for (std::size_t i = 1; i < 5003; ++i)
    x.push_back(x.back() + (i % 97 == 0 ? 0.05 : 0.001 * real(1 + i % 3)));
  Numbers y(x.size());
  std::transform(x.begin(), x.end(), y.begin(), cubic);
  const Spline spline(x, y);
  for (std::size_t i = 1; i < x.size(); ++i)
    REQUIRE(spline((x[i - 1] + 2 * x[i]) / 3) == relative(cubic((x[i - 1] + 2 * x[i]) / 3), 1e-12));
}

TEST_CASE("a spline through a sine does not fail for any length of its first piece") {
  for (const double first : {1.0, 2.0, 2.5, 3.0, 4.0}) {
    Numbers x{-first};
    for (std::size_t i = 0; i < 2500; ++i) x.push_back(real(i));
    Numbers y(x.size());
    std::transform(x.begin(), x.end(), y.begin(), [](double at) { return std::sin(at / 100); });
    const Spline spline(x, y);
    for (std::size_t i = 10; i < 2490; i += 7)
      REQUIRE(spline(real(i) + 0.5) == absolute(std::sin((real(i) + 0.5) / 100)));
  }
}

TEST_CASE("a transform of any length finds a pulse's phases") {
  for (const std::size_t points : {2, 4, 512, 1000, 4096, 8192, 16'384}) {
    const Complexes bins = real_dft(Numbers{3, 1}, points);
    REQUIRE(bins.size() == points / 2 + 1);
    for (std::size_t k = 0; k < bins.size(); ++k)
      REQUIRE(std::abs(bins[k] - 3.0 - std::polar(1.0, -2 * std::numbers::pi * real(k) / real(points))) <
              1e-14);
  }
}

TEST_CASE("sums under a Gaussian and about knots equal their definitions") {
  const Numbers values = noise(SeriesKind::white, 333);
  const auto sum_about = [&](double centre, const auto& weight) {
    double sum = 0;
    for (std::size_t k = 0; k < values.size(); ++k) sum += values[k] * weight(std::abs(real(k) - centre));
    return sum;
  };
  for (const double sigma : {0.7, 4.0, 90.0}) {
    const Numbers sums = gaussian_sums(values, sigma);
    REQUIRE(sums.size() == values.size());
    const auto bell = [&](double d) { return d <= 6 * sigma ? std::exp(-square(d / sigma) / 2) : 0; };
    for (std::size_t i = 0; i < sums.size(); ++i)
      REQUIRE(sums[i] == relative(sum_about(real(i), bell), 1e-13));
  }
  for (const std::size_t step : {1, 5, 60, 2000}) {
    const Numbers sums = knot_sums(values, step);
    REQUIRE(sums.size() == values.size() / step + 2);
    const auto tent = [&](double d) { return std::max(0.0, 1 - d / real(step)); };
    for (std::size_t i = 0; i < sums.size(); ++i)
      REQUIRE(sums[i] == absolute(sum_about(real(i * step), tent), 1e-8));
  }
}

}  // namespace kardia::test
