#include "kardia/simulate/ecg.hpp"

#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("a simulated ECG has its R peaks at the beats of the kind heart") {
  const Simulation heart{.kind = SeriesKind::heart, .beats = 30, .seed = 4, .responses = {{5, 80}}};
  const SimulatedEcg signals({.heart = heart, .rate_hz = 2000});
  const Numbers lengths_ms = simulate_intervals(heart), intervals_s = differences(signals.beat_s());
  REQUIRE(intervals_s.size() == lengths_ms.size());
  CHECK(signals.beat_s().front() == 1);
  CHECK(real(signals.samples()) / 2000 == absolute(signals.beat_s().back() + 1, 0.0005));
  for (std::size_t i = 0; i < lengths_ms.size(); ++i) CHECK(1000 * intervals_s[i] == absolute(lengths_ms[i]));
  for (const double beat_s : signals.beat_s()) {
    const auto first = static_cast<std::size_t>(2000 * beat_s) - 600;
    const Numbers near = signals.ecg_mv(first, 1200);
    const auto peak = std::max_element(near.begin(), near.end());
    CHECK((real(first) + real(peak - near.begin())) / 2000 == absolute(beat_s, 0.0003));
    CHECK(*peak == absolute(1.1, 0.01));
  }
}

TEST_CASE("the noise on a simulated ECG has its SD, however the samples are asked for") {
  const SimulatedEcg clean({}), noisy({.noise_mv = 0.1});
  const Numbers without = clean.ecg_mv(0, 20000);
  Numbers with = noisy.ecg_mv(0, 20000);
  CHECK(noisy.ecg_mv(4000, 200) == Numbers(with.begin() + 4000, with.begin() + 4200));
  for (std::size_t i = 0; i < with.size(); ++i) with[i] -= without[i];
  CHECK(standard_deviation(with) == relative(0.1, 0.02));
}

TEST_CASE("simulated intervals are shortest when the lungs are full") {
  const SimulatedEcg signals({});
  const Numbers intervals_s = differences(signals.beat_s());
  Numbers lungs;
  for (std::size_t i = 0; i < intervals_s.size(); ++i)
    lungs.push_back(
        signals.breathing(static_cast<std::size_t>(250 * (signals.beat_s()[i] + intervals_s[i] / 2)), 1)[0]);
  const Line line = fit_line(lungs, intervals_s);
  CHECK(line.slope < 0);
  CHECK(line.r2 == absolute(0.4, 0.05));  // breathing's share of the variance
}

TEST_CASE("two simulated intervals give whole signals") {
  const SimulatedEcg signals({.heart = {.kind = SeriesKind::heart, .beats = 2}});
  CHECK(signals.samples() == absolute(900, 1.5));
  for (const double value : signals.breathing(0, signals.samples())) REQUIRE(std::abs(value) <= 1);
}

}  // namespace kardia::test
