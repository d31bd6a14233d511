#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("every kind has the mean and SD asked for, and depends on its seed alone") {
  for (const SeriesKind kind : {SeriesKind::white, SeriesKind::pink, SeriesKind::brown, SeriesKind::heart}) {
    CHECK(mean(noise(kind, 500)) == relative(800));
    CHECK(standard_deviation(noise(kind, 500)) == relative(50));
    CHECK(noise(kind, 500, 1) == noise(kind, 500, 1));
    CHECK(noise(kind, 500, 1) != noise(kind, 500, 2));
  }
  CHECK_REFUSED(simulate_intervals({.sd_ms = 900}), "raise --mean");
  CHECK_REFUSED(simulate_intervals({.kind = SeriesKind::fgn}), "--alpha");
}

TEST_CASE("a power law has the exponent asked for") {
  for (const double alpha : {0.7, 1.3}) {
    const Numbers lengths =
        simulate_intervals({.kind = SeriesKind::power_law, .beats = 30'000, .alpha = alpha});
    CHECK(number(analyse(lengths, {"hrv=false"}), "alpha2") == absolute(alpha, 0.04));
  }
}

TEST_CASE("four times the beats halve the SD of an exponent") {
  const Table table = exponent_precision({.alpha = 0.7, .lengths = {400, 1600}, .replicates = 400}, {});
  CHECK(table.number(0, table.column("sd")) / table.number(2, table.column("sd")) == relative(2, 0.15));
  CHECK(table.number(3, table.column("mean")) == absolute(0.7, 0.03));
}

}  // namespace kardia::test
