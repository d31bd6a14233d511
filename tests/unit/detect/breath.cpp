#include <numbers>
#include <numeric>

#include "kardia/detect/detection.hpp"
#include "kardia/simulate/ecg.hpp"
#include "support/checks.hpp"

namespace kardia::test::breaths {
namespace {

DetectedBreaths detect(const Numbers& values, double rate_hz, Species species = Species::human) {
  StoredSamples samples({values.begin(), values.end()});
  return detect_breaths(samples, rate_hz, species);
}

// It runs from trough to trough, and is 2 deep.
Numbers paced(double hz, double breaths, double rate_hz) {
  Numbers values(static_cast<std::size_t>(std::ceil(breaths / hz * rate_hz)));
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = -std::cos(2 * std::numbers::pi * hz * real(i) / rate_hz);
  return values;
}

void check_paced(const DetectedBreaths& found, double hz, std::size_t breaths, double tolerance) {
  REQUIRE(found.breaths.size() == breaths);
  CHECK(found.unusable.empty());
  // The first trough is cut by the start.
  for (std::size_t i = 1; i < breaths; ++i) {
    CHECK(found.breaths[i].inhale_s * hz == absolute(real(i), tolerance));
    CHECK(found.breaths[i].exhale_s * hz == absolute(real(i) + 0.5, tolerance));
  }
}

}  // namespace

TEST_CASE("both phases of paced breathing are timed, from 0.05 to 1 Hz and at any sampling rate") {
  for (const double rate_hz : {3.90625, 25.0, 500.0}) {
    for (const double hz : {0.05, 0.1, 0.25, 0.6, 1.0}) {
      CAPTURE(rate_hz);
      CAPTURE(hz);
      Numbers values = paced(hz, 20, rate_hz);
      for (double& value : values) value = 30000 + 200 * value;
      check_paced(detect(values, rate_hz), hz, 20, 0.05);
    }
  }
  check_paced(detect(paced(3, 40, 200), 200, Species::mouse), 3, 40, 0.05);
}

TEST_CASE("no breath is lost or doubled between blocks") {
  check_paced(detect(paced(0.25, 400, 10), 10), 0.25, 400, 0.02);
}

TEST_CASE("the heartbeat's ripple adds no breaths, even while the breath is held") {
  Numbers values = paced(0.2, 40, 50);
  const Numbers ripple = paced(1.13, 300, 50);
  std::fill(values.begin() + 5000, values.begin() + 6500, -1);  // six breaths
  for (std::size_t i = 0; i < values.size(); ++i) values[i] += 0.25 * ripple[i];
  const DetectedBreaths found = detect(values, 50);
  REQUIRE(found.breaths.size() == 34);
  CHECK(found.breaths[20].inhale_s == absolute(130, 0.5));
}

TEST_CASE("breathing is followed through a change of pace") {
  Numbers values = paced(0.1, 12, 25);
  const Numbers fast = paced(0.5, 60, 25);
  for (const double value : fast) values.push_back((value - 1) / 2);
  CHECK(detect(values, 25).breaths.size() == 72);
}

TEST_CASE("a flat or missing stretch of breathing is unusable") {
  for (const double fill : {-1.0, double{NAN}, double{INFINITY}}) {
    Numbers values = paced(0.25, 50, 25);
    std::fill(values.begin() + 2000, values.begin() + 3000, fill);
    const DetectedBreaths found = detect(values, 25);
    REQUIRE(found.unusable.size() == 1);
    CHECK(found.unusable[0].start_s == absolute(80, 0.1));
    CHECK(found.unusable[0].end_s == absolute(120, 0.1));
    CHECK(found.breaths.size() >= 39);
    for (const Breath& one : found.breaths) CHECK((one.exhale_s < 80 || one.inhale_s > 120));
  }
}

TEST_CASE("a channel that is no breathing gives a reason and no breaths") {
  const Numbers white = draw_normal(2, 15000);
  Numbers brown(white.size());
  std::partial_sum(white.begin(), white.end(), brown.begin());
  const SimulatedEcg signals({.rate_hz = 50});
  for (const Numbers& values : {white, brown, signals.pulse_wave(0, 15000), signals.ecg_mv(0, 15000)}) {
    const DetectedBreaths found = detect(values, 50);
    CHECK(found.breaths.empty());
    CHECK(found.problem == "it has no repeating breaths");
  }
  CHECK(detect(Numbers(5000, 3.3), 50).problem == "it is flat");
}

TEST_CASE("the breath detector refuses tiny inputs, wild values and impossible rates") {
  for (const std::size_t count : {0, 1, 2, 3, 7})
    for (const double rate_hz : {3.0, 1000.0})
      CHECK(detect(draw_normal(3, count), rate_hz).problem == "it is too short");
  Numbers wild = draw_normal(4, 3000);
  for (double& value : wild) value = value > 2 ? INFINITY : std::clamp(value, -1.0, 1.0) * 3e38;
  CHECK(detect(wild, 25).breaths.empty());
  for (const double rate_hz : {0.0, -1.0, 0.5, 1e300, double{NAN}})
    CHECK(mentions(detect(wild, rate_hz).problem, "rate"));
}

}  // namespace kardia::test::breaths
