#include "support/checks.hpp"

namespace kardia::test {
namespace {

Trial respond(const Numbers& lengths_ms, double onset_s, PcrMethod method, PcrUnit unit = PcrUnit::bpm) {
  const PcrSettings settings{.method = method, .start_s = -2, .end_s = 3, .step_s = 1, .unit = unit};
  const Beats beats = beats_of(lengths_ms);
  return PhasicAnalysis(beats, settings).trial(onset_s);
}

void check_levels(const Trial& trial, const Numbers& expected) {
  REQUIRE(trial.levels.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) CHECK(trial.levels[i] == relative(expected[i]));
}

}  // namespace

TEST_CASE("a steady heart has no response, by any method and in any unit") {
  for (const PcrMethod method :
       {PcrMethod::mean, PcrMethod::cdr, PcrMethod::constant, PcrMethod::linear, PcrMethod::spline}) {
    for (const auto& [unit, level] :
         {std::pair{PcrUnit::bpm, 75.0}, {PcrUnit::s, 0.8}, {PcrUnit::ms, 800.0}}) {
      const Trial trial = respond(Numbers(200, 800), 20.3, method, unit);
      CHECK(trial.baseline == relative(level));
      check_levels(trial,
                   Numbers(method == PcrMethod::cdr ? 10 : (method == PcrMethod::mean ? 3 : 4), level));
    }
  }
}

TEST_CASE("a hand-sized response") {
  // Beats at 0, 1, 2, 3, 3.5, 4, 6, 7 and 8 s, and the event at 2.5 s.
  const Numbers lengths{1000, 1000, 1000, 500, 500, 2000, 1000, 1000};
  CHECK(respond(lengths, 2.5, PcrMethod::mean).baseline == relative(60));
  check_levels(respond(lengths, 2.5, PcrMethod::mean), {90, 75, 30});  // 1.5, 1.25 and 0.5 cycles
  check_levels(respond(lengths, 2.5, PcrMethod::mean, PcrUnit::s), {1 / 1.5, 0.8, 2});
  check_levels(respond(lengths, 2.5, PcrMethod::constant), {60, 120, 30, 30});
  check_levels(respond(lengths, 2.5, PcrMethod::linear), {90, 120, 37.5, 52.5});
}

TEST_CASE("the defence response takes medians over its blocks of seconds") {
  // The rate doubles 8 s after the event, so for three of the seconds 7 to 11.
  Numbers lengths(28, 1000);
  lengths.resize(200, 500);
  check_levels(respond(lengths, 20, PcrMethod::cdr), {60, 60, 120, 120, 120, 120, 120, 120, 120, 120});
}

TEST_CASE("a trial is dropped rather than padded") {
  const auto with_hole = [](double hole_ms) {
    return respond({1000, 1000, 1000, 1000, -hole_ms, 1000, 1000, 1000, 1000}, 3, PcrMethod::mean);
  };
  CHECK(mentions(respond(Numbers(9, 1000), 1.9, PcrMethod::mean).dropped, "outside"));
  CHECK(mentions(respond(Numbers(9, 1000), 6.1, PcrMethod::mean).dropped, "outside"));
  CHECK(mentions(with_hole(6000).dropped, "hole"));
  CHECK(mentions(with_hole(2000).dropped, "max_rejected"));
  check_levels(with_hole(1000), {60, 60, 60});
}

}  // namespace kardia::test
