#include <numbers>

#include "kardia/numeric/burg.hpp"
#include "kardia/numeric/fourier.hpp"
#include "kardia/numeric/interpolation.hpp"
#include "kardia/numeric/template_matches.hpp"
#include "support/checks.hpp"
#include "support/oracles.hpp"

namespace kardia::test {

TEST_CASE("a not-a-knot spline reproduces a cubic, and three points a parabola") {
  const auto cubic = [](double x) { return 2 - x + 0.5 * x * x - 0.1 * x * x * x; };
  for (const Numbers& x : {Numbers{0, 0.7, 1.1, 2.9}, Numbers{0, 0.3, 1.1, 1.2, 2.5, 2.6, 2.9}}) {
    Numbers y(x.size());
    std::transform(x.begin(), x.end(), y.begin(), cubic);
    for (const double at : {0.0, 0.1, 1.15, 2.0, 2.85}) CHECK(Spline(x, y)(at) == relative(cubic(at)));
  }
  const Numbers x{1, 2, 4};
  const Numbers y{1, 4, 16};
  CHECK(Spline(x, y)(3) == relative(9));
}

TEST_CASE("the smooth trend solves its system") {
  const Numbers values = draw_normal(2, 60);
  Numbers back = smooth_trend(values, 20);
  const Numbers curvature = differences(differences(back));
  for (std::size_t i = 0; i < curvature.size(); ++i) {
    back[i] += 400 * curvature[i];
    back[i + 1] -= 800 * curvature[i];
    back[i + 2] += 400 * curvature[i];
  }
  for (std::size_t i = 0; i < values.size(); ++i) CHECK(back[i] == absolute(values[i]));
}

TEST_CASE("even and uneven transforms equal their defining sums") {
  const Numbers values = draw_normal(3, 50);
  const auto direct = [&](NumberSpan cycles, std::size_t k) {
    std::complex<double> sum;
    for (std::size_t j = 0; j < values.size(); ++j)
      sum += values[j] * std::polar(1.0, -2 * std::numbers::pi * real(k) * cycles[j]);
    return sum;
  };
  for (const std::size_t points : {51, 64, 10'000}) {
    Numbers cycles(values.size());
    for (std::size_t j = 0; j < cycles.size(); ++j) cycles[j] = real(j) / real(points);
    for (const std::size_t k : {0, 1, 25})
      CHECK(std::abs(real_dft(values, points)[k] - direct(cycles, k)) < 1e-11);
  }
  const Numbers cycles = draw_normal(4, 50);
  const Complexes sums = uneven_dft(cycles, values, 128);
  for (std::size_t k = 0; k < sums.size(); ++k) CHECK(std::abs(sums[k] - direct(cycles, k)) < 1e-9);
}

TEST_CASE("windows have their textbook weights") {
  const auto check = [](Window window, const Numbers& expected) {
    for (std::size_t k = 0; k < expected.size(); ++k)
      CHECK(window_weights(window, expected.size())[k] == absolute(expected[k], 1e-14));
  };
  check(Window::hanning, {0.25, 0.75, 1, 0.75, 0.25});
  check(Window::hamming, {0.08, 0.54, 1, 0.54, 0.08});
  check(Window::blackman, {0, 0.34, 1, 0.34, 0});
  check(Window::bartlett, {0, 0.5, 1, 0.5, 0});
}

TEST_CASE("Burg's method recovers a known process") {
  Numbers series = draw_normal(5, 50'000);
  for (std::size_t t = 2; t < series.size(); ++t) series[t] += 0.9 * series[t - 1] - 0.5 * series[t - 2];
  const ArModel model = fit_burg(series, 2);
  CHECK(model.polynomial[1] == absolute(-0.9, 0.015));
  CHECK(model.polynomial[2] == absolute(0.5, 0.015));
  CHECK(model.innovation_variance == absolute(1, 0.025));
}

TEST_CASE("every kernel runs an autoregression as a plain loop does") {
  const Numbers polynomial{1, -0.5, 0.2, -0.1, 0.05, 0.02, -0.03, 0.01};
  const std::size_t order = polynomial.size() - 1;
  const Numbers innovations = draw_normal(6, 100 * kernel_lanes);
  std::vector<long double> expected(innovations.begin(), innovations.end());
  for (std::size_t i = order * kernel_lanes; i < expected.size(); ++i)
    for (std::size_t lag = 1; lag <= order; ++lag)
      expected[i] -= polynomial[lag] * expected[i - lag * kernel_lanes];
  for (const Kernels& kernels : supported_kernels()) {
    Numbers series = innovations;
    kernels.autoregress(polynomial.data(), order, series.data(), 100);
    for (std::size_t i = 0; i < series.size(); ++i) REQUIRE(series[i] == absolute(real(expected[i]), 1e-13));
  }
}

TEST_CASE("every kernel counts the templates that a comparison of all pairs finds") {
  // The first length is scanned, and the second counted by ranks. Whole numbers tie on the radius.
  for (const std::size_t count : {150, 2100}) {
    for (const bool is_quantised : {false, true}) {
      Numbers values = noise(SeriesKind::pink, count);
      if (is_quantised)
        for (double& value : values) value = 8 * std::round(value / 8);
      for (const std::size_t length : {1, 2, 3}) {
        for (const Kernels& kernels : supported_kernels()) {
          const TemplateMatches matches = count_template_matches(values, length, 16, kernels);
          for (std::size_t i = 0; i + length < count; i += count / 70) {
            int shorter = 0;
            int longer = 0;
            for (std::size_t j = 0; j + length <= count; ++j) {
              shorter += oracle::templates_match(values, i, j, length, 16) ? 1 : 0;
              longer += j + length < count && oracle::templates_match(values, i, j, length + 1, 16) ? 1 : 0;
            }
            REQUIRE(matches.shorter[i] == shorter);
            REQUIRE(matches.longer[i] == longer);
          }
        }
      }
    }
  }
}

}  // namespace kardia::test
