// The quick ways of long series, against the plain ones.
#include <algorithm>

#include "kardia/decode/bare_numbers.hpp"
#include "kardia/numeric/fourier.hpp"
#include "kardia/numeric/gaussian_filter.hpp"
#include "kardia/numeric/interpolation.hpp"
#include "kardia/numeric/recurrence_counts.hpp"
#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("every kernel's moving quantiles are those of each sorted window") {
  Numbers values = noise(SeriesKind::heart, 16'500);
  for (double& value : values) value = 8 * std::round(value / 8);
  for (const std::size_t width : {1, 4, 11, 91}) {
    for (const std::size_t count : {width, width + 3, values.size()}) {
      for (const Kernels& kernels : supported_kernels()) {
        Numbers lower(count - width + 1);
        Numbers upper = lower;
        kernels.moving_quantiles(NumberSpan(values).first(count), {.width = width,
                                                                   .lower_probability = 0.25,
                                                                   .upper_probability = 0.75,
                                                                   .lower = lower.data(),
                                                                   .upper = upper.data()});
        for (std::size_t i = 0; i < lower.size(); i += i < 100 || i > 16'300 ? 1 : 53) {
          Numbers sorted(&values[i], &values[i] + width);
          std::sort(sorted.begin(), sorted.end());
          REQUIRE(lower[i] == quantile_of_sorted(sorted, 0.25));
          REQUIRE(upper[i] == quantile_of_sorted(sorted, 0.75));
        }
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

TEST_CASE("a bare column is read as strtod reads it, and anything else is left to the tables") {
  const Strings lines{"812",   "0.8125", "7", "1234567.1234567", "12345678", "812.", "710.93750000000011",
                      "000.5", "9"};
  for (const std::string ending : {"\n", "\r\n"}) {
    const auto values = read_bare_numbers(join(lines, ending) + ending + join(lines, ending), 100);
    REQUIRE(values.value_or(Numbers{}).size() == 2 * lines.size());
    for (std::size_t i = 0; i < 2 * lines.size(); ++i)
      CHECK(values.value_or(Numbers{})[i] == std::strtod(lines[i % lines.size()].c_str(), nullptr));
  }
  const std::string many = "800\n810\n820\n830\n840\n850\n860\n";
  for (const char* odd : {"", "-5", "8,1", "1.2.3", "8 1", "1e3", ".", ".5", "8/1", "8\xB1", "81\r2"})
    CHECK(!read_bare_numbers(std::string(many).append(odd).append("\n").append(many), 100));
}

}  // namespace kardia::test
