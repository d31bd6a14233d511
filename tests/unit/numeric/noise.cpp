#include "kardia/numeric/noise.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("Davies-Harte noise has the covariance of fractional Gaussian noise") {
  for (const double hurst : {0.2, 0.5, 0.85}) {
    const FractionalNoise generator(hurst, 16);
    Numbers products(16);
    constexpr int draws = 20'000;
    for (Seed seed = 0; seed < draws; ++seed) {
      const Numbers series = generator.draw(seed);
      for (std::size_t lag = 0; lag < 16; ++lag) products[lag] += series[0] * series[lag] / draws;
    }
    for (const double lag : {0, 1, 2, 15}) {
      const double expected = (std::pow(lag + 1, 2 * hurst) + std::pow(std::abs(lag - 1), 2 * hurst)) / 2 -
                              std::pow(lag, 2 * hurst);
      CHECK(products[static_cast<std::size_t>(lag)] == absolute(expected, 0.035));  // 3.5 standard errors
    }
  }
}

}  // namespace kardia::test
