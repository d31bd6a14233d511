#include <numbers>
#include <numeric>

#include "kardia/detect/detection.hpp"
#include "kardia/simulate/ecg.hpp"
#include "support/checks.hpp"

namespace kardia::test::pulses {
namespace {

DetectedBeats detect(const Numbers& values, double rate_hz, Species species = Species::human) {
  StoredSamples samples({values.begin(), values.end()});
  return detect_pulses(samples, rate_hz, species);
}

SimulatedEcg heart(double rate_hz, std::size_t beats = 100, double mean_ms = 800) {
  return SimulatedEcg(
      {.heart = {.kind = SeriesKind::heart, .beats = beats, .mean_ms = mean_ms, .sd_ms = mean_ms / 16},
       .rate_hz = rate_hz});
}

Numbers wave_of(const SimulatedEcg& signals) { return signals.pulse_wave(0, signals.samples()); }

template <class Function>
Numbers sampled(double duration_s, double rate_hz, Function value_at) {
  Numbers values(static_cast<std::size_t>(duration_s * rate_hz));
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = value_at(real(i) / rate_hz);
  return values;
}

double sine(double hz, double time_s) { return std::sin(2 * std::numbers::pi * hz * time_s); }

void check_all_found(const DetectedBeats& found, const SimulatedEcg& signals, double rms_ms) {
  REQUIRE(found.time_s.size() == signals.beat_s().size());
  Numbers errors_ms;
  for (std::size_t i = 0; i < found.time_s.size(); ++i)
    errors_ms.push_back(1000 * (found.time_s[i] - signals.beat_s()[i] - signals.pulse_delay_s()));
  CHECK(std::abs(mean(errors_ms)) < 15);
  CHECK(standard_deviation(errors_ms) < rms_ms);
  CHECK(found.labels == std::string(found.time_s.size(), 'N'));
  CHECK(found.unusable.empty());
  CHECK(found.problem.empty());
}

}  // namespace

TEST_CASE("pulses are timed finer than a sample at any rate, unit and polarity") {
  for (const double rate_hz : {25.0, 64.0, 135.0, 1000.0}) {
    for (const double gain : {1e-6, -2000.0}) {
      CAPTURE(rate_hz);
      const SimulatedEcg signals = heart(rate_hz);
      Numbers values = wave_of(signals);
      for (double& value : values) value = gain * (value - 150);
      const DetectedBeats found = detect(values, rate_hz);
      check_all_found(found, signals, 1);
      CHECK(found.quality > 0.9);
      CHECK(found.duration_s == relative(real(values.size()) / rate_hz));
    }
  }
}

TEST_CASE("no pulse is lost or doubled between blocks") {
  const SimulatedEcg signals = heart(250, 1000);
  check_all_found(detect(wave_of(signals), 250), signals, 1);
}

TEST_CASE("pulses are found in slow and fast hearts, in a mouse, and in ten seconds") {
  for (const double mean_ms : {1700.0, 330.0}) {
    CAPTURE(mean_ms);
    const SimulatedEcg signals = heart(250, 100, mean_ms);
    check_all_found(detect(wave_of(signals), 250), signals, 2);
  }
  const SimulatedEcg mouse = heart(1000, 200, 110), brief = heart(100, 10);
  CHECK(detect(wave_of(mouse), 1000, Species::mouse).time_s.size() == 201);
  check_all_found(detect(wave_of(brief), 100), brief, 1);
}

TEST_CASE("pulses are found through hum, drift, lone missing samples and a step in amplitude") {
  const SimulatedEcg signals = heart(500);
  Numbers values = wave_of(signals);
  const double step_s = signals.beat_s()[50];
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double time_s = real(i) / 500;
    values[i] = values[i] * (time_s < step_s ? 1 : 4) + 0.5 * sine(60, time_s) + 2 * sine(0.1, time_s);
    if (i % 997 == 0) values[i] = NAN;
  }
  check_all_found(detect(values, 500), signals, 3);
}

TEST_CASE("a weak early pulse is premature, and a dropped one is not invented") {
  const auto bump = [](double since_s) {
    return std::exp(-square(since_s / (since_s < 0 ? 0.06 : 0.16)) / 2);
  };
  const DetectedBeats found = detect(sampled(41, 100,
                                             [&](double time_s) {
                                               double value = 0.6 * bump(time_s - 9.6);
                                               for (int beat = 1; beat <= 40; ++beat)
                                                 value += beat == 10 || beat == 30 ? 0 : bump(time_s - beat);
                                               return value;
                                             }),
                                     100);
  CHECK(found.labels == std::string(9, 'N') + 'S' + std::string(29, 'N'));
}

TEST_CASE("a flat, missing or noisy stretch of a pulse wave is unusable, and spoils nothing else") {
  const SimulatedEcg signals = heart(100, 150);
  const Numbers noise = draw_normal(1, 3000);
  for (const std::size_t first : {0UL, 4000UL}) {
    for (const double fill : {0.0, 1e30, double{NAN}, double{INFINITY}, -1.0}) {
      CAPTURE(first);
      CAPTURE(fill);
      Numbers values = wave_of(signals);
      for (std::size_t i = 0; i < noise.size(); ++i) values[first + i] = fill < 0 ? 3 * noise[i] : fill;
      const DetectedBeats found = detect(values, 100);
      const double start_s = real(first) / 100, end_s = start_s + 30;
      REQUIRE(found.unusable.size() == 1);
      CHECK(found.unusable[0].start_s == absolute(start_s, 3));
      CHECK(found.unusable[0].end_s == absolute(end_s, 3));
      CHECK(found.time_s.size() >= 107);
      for (const double time_s : found.time_s) CHECK((time_s < start_s || time_s > end_s));
    }
  }
}

TEST_CASE("a channel that is no pulse wave gives a reason and no beats") {
  const Numbers white = draw_normal(2, 25000);
  Numbers brown(white.size());
  std::partial_sum(white.begin(), white.end(), brown.begin());
  const SimulatedEcg signals = heart(250);
  const std::vector<Numbers> channels{
      white,
      brown,
      signals.ecg_mv(0, signals.samples()),
      signals.breathing(0, signals.samples()),
      sampled(100, 250, [](double t) { return sine(50.02, t); }),
      sampled(100, 250, [](double t) { return sine(10, t) * (2 + sine(1, t)); }),
      sampled(100, 250, [](double t) { return sine(1.2, t) > 0.5 ? 5 : 0; }),
      sampled(100, 250, [](double t) { return (sine(1.2, t) > 0.5 ? 5 : 0) + 0.01 * sine(50, t); })};
  for (std::size_t i = 0; i < channels.size(); ++i) {
    CAPTURE(i);
    const DetectedBeats found = detect(channels[i], 250);
    CHECK(found.time_s.empty());
    CHECK(found.quality == 0);
    CHECK(found.problem == "it has no repeating pulse wave");
  }
  CHECK(detect(Numbers(5000, 3.3), 250).problem == "it is flat");
}

TEST_CASE("the pulse detector refuses tiny inputs, wild values and impossible rates") {
  for (const std::size_t count : {0, 1, 2, 3, 7, 50})
    for (const double rate_hz : {25.0, 1000.0})
      CHECK(detect(draw_normal(3, count), rate_hz).problem == "it is too short");
  Numbers wild = draw_normal(4, 3000);
  for (double& value : wild) value = value > 2 ? INFINITY : std::clamp(value, -1.0, 1.0) * 3e38;
  CHECK(detect(wild, 100).time_s.empty());
  for (const double rate_hz : {0.0, -1.0, 5.0, 1e300, double{NAN}})
    CHECK(mentions(detect(wild, rate_hz).problem, "rate"));
}

}  // namespace kardia::test::pulses
