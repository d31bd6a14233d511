#include <cmath>
#include <functional>
#include <limits>
#include <numbers>
#include <random>
#include <utility>

#include "kardia/detect/detection.hpp"
#include "support/checks.hpp"

namespace kardia::test::ecg {
namespace {

using Samples = std::vector<float>;
constexpr double usual_hz = 250;
constexpr float missing = std::numeric_limits<float>::quiet_NaN();

double wave(double hz, double time_s) { return std::sin(2 * std::numbers::pi * hz * time_s); }

// Evenly from -1 to 1, and the same with every library.
double jitter(std::mt19937& random) { return real(random()) / real(std::mt19937::max()) * 2 - 1; }

Samples sampled(double duration_s, const std::function<double(double)>& signal, double rate_hz = usual_hz) {
  Samples samples(std::lround(duration_s * rate_hz));
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i] = signal(real(i) / rate_hz);
  return samples;
}

// Replaces each sample in a stretch by a function of it and its time.
void alter(Samples& samples, Stretch stretch, const std::function<double(double, double)>& change) {
  for (long i = std::lround(stretch.start_s * usual_hz); i < std::lround(stretch.end_s * usual_hz); ++i)
    samples[i] = change(samples[i], real(i) / usual_hz);
}

// Each wave of each beat is a bell, and the R wave peaks at the beat's time.
struct Heart {
  double duration_s;
  Numbers time_s;
  std::string labels;
  double t_height = 0.25;

  explicit Heart(double length_s, double first_s = 0.5, double mean_s = 0.8, double swing_s = 0.03,
                 double breath_hz = 0.23)
      : duration_s(length_s) {
    double at = first_s;
    while (at < length_s - 0.06) {
      time_s.push_back(at);
      at += mean_s + swing_s * wave(breath_hz, at);
    }
    labels.assign(time_s.size(), 'N');
  }

  Samples record(double rate_hz = usual_hz) const {
    std::mt19937 random(1);
    Samples samples = sampled(
        duration_s, [&](double at) { return 0.01 * jitter(random) + 0.1 * wave(0.2, at); }, rate_hz);
    const auto bell = [&](double centre_s, double width_s, double height) {
      const long last = std::min<long>(std::ssize(samples), std::lround((centre_s + 4 * width_s) * rate_hz));
      for (long i = std::max(0L, std::lround((centre_s - 4 * width_s) * rate_hz)); i < last; ++i)
        samples[i] += height * std::exp(-square((real(i) / rate_hz - centre_s) / width_s) / 2);
    };
    for (std::size_t i = 0; i < time_s.size(); ++i) {
      if (labels[i] == 'V') {
        bell(time_s[i], 0.028, -1.4);
        bell(time_s[i] + 0.26, 0.06, 0.5);
        continue;
      }
      bell(time_s[i] - 0.16, 0.022, 0.12);
      bell(time_s[i] - 0.028, 0.008, -0.15);
      bell(time_s[i], 0.011, 1);
      bell(time_s[i] + 0.028, 0.008, -0.2);
      bell(time_s[i] + 0.26, 0.045, t_height);
    }
    return samples;
  }
};

DetectedBeats detect(Samples samples, double rate_hz = usual_hz, Species species = Species::human) {
  StoredSamples stream(std::move(samples));
  return detect_ecg_beats(stream, rate_hz, species);
}

// Every beat and no other, each within 2 ms, and each interval within `tolerance_ms`.
void check_times(const Numbers& found_s, const Numbers& true_s, double tolerance_ms = 0.5) {
  REQUIRE(found_s.size() == true_s.size());
  double worst_time_s = 0, worst_interval_s = 0;
  for (std::size_t i = 0; i < true_s.size(); ++i) {
    const double error_s = found_s[i] - true_s[i];
    worst_time_s = std::max(worst_time_s, std::abs(error_s));
    if (i > 0)
      worst_interval_s = std::max(worst_interval_s, std::abs(error_s - (found_s[i - 1] - true_s[i - 1])));
  }
  CHECK(worst_time_s * 1000 < 2);
  CHECK(worst_interval_s * 1000 < tolerance_ms);
}

void check_whole(const DetectedBeats& found, const Heart& heart, double tolerance_ms = 0.5) {
  check_times(found.time_s, heart.time_s, tolerance_ms);
  CHECK(found.labels == heart.labels);
  CHECK(found.unusable.empty());
  CHECK(found.problem.empty());
  CHECK(found.duration_s == absolute(heart.duration_s));
}

Numbers outside(Numbers time_s, Stretch stretch) {
  std::erase_if(time_s, [&](double at) { return at >= stretch.start_s && at <= stretch.end_s; });
  return time_s;
}

// The stretch is unusable to within `slack_s`, and the beats around it are unharmed.
void check_gap(const DetectedBeats& found, const Heart& heart, Stretch spoilt, double slack_s) {
  REQUIRE(found.unusable.size() == 1);
  CHECK(found.unusable[0].start_s == absolute(spoilt.start_s, slack_s));
  CHECK(found.unusable[0].end_s == absolute(spoilt.end_s, slack_s));
  CHECK(outside(found.time_s, found.unusable[0]) == found.time_s);
  const Stretch near{spoilt.start_s - slack_s, spoilt.end_s + slack_s};
  check_times(outside(found.time_s, near), outside(heart.time_s, near));
}

void check_no_beats(const DetectedBeats& found) {
  CHECK(found.time_s.empty());
  CHECK(found.labels.empty());
  CHECK(found.quality == 0);
  CHECK_FALSE(found.problem.empty());
}

}  // namespace

TEST_CASE("ECG beats are timed finer than a sample from 100 to 10,000 Hz") {
  const Heart heart(12);
  for (const double rate_hz : {100.0, 125.0, 128.0, 200.0, 360.0, 512.5, 1000.0, 10000.0}) {
    CAPTURE(rate_hz);
    check_whole(detect(heart.record(rate_hz), rate_hz), heart, rate_hz < 200 ? 1 : 0.5);
  }
}

TEST_CASE("an inverted ECG lead, in any unit and with any offset, gives the same beats") {
  const Heart heart(20);
  for (const double gain : {-1.0, 1e-12, -1e12}) {
    Samples samples = heart.record();
    alter(samples, {0, 20}, [&](double value, double) { return gain * (value + 300); });
    check_whole(detect(samples), heart);
  }
}

TEST_CASE("a species only scales the ECG's time") {
  const Heart heart(20);
  for (const auto& [species, pace] :
       {std::pair{Species::dog, 1.5}, {Species::rabbit, 3}, {Species::rat, 5}, {Species::mouse, 8}}) {
    DetectedBeats found = detect(heart.record(), usual_hz * pace, species);
    for (double& time_s : found.time_s) time_s *= pace;
    check_times(found.time_s, heart.time_s);
  }
}

TEST_CASE("T waves taller than the R wave are no beats") {
  Heart heart(20);
  heart.t_height = 1.5;
  const DetectedBeats found = detect(heart.record());
  check_whole(found, heart);
}

TEST_CASE("an ECG's first and last beats are found") {
  const Heart heart(8.16, 0.08, 0.8, 0);
  REQUIRE(heart.time_s.back() == absolute(8.08));
  check_whole(detect(heart.record()), heart);
}

TEST_CASE("slow and fast hearts are followed") {
  for (const double interval_s : {0.3, 2.0}) {
    const Heart heart(30, 0.5, interval_s, 0.005);
    check_whole(detect(heart.record()), heart);
  }
}

TEST_CASE("an ECG's noisy start does not spoil the rest") {
  const Heart heart(40);
  Samples samples = heart.record();
  std::mt19937 random(2);
  alter(samples, {0, 10}, [&](double value, double) { return value + 20 * jitter(random); });
  const DetectedBeats found = detect(samples);
  check_gap(found, heart, {0, 10}, 1);
  CHECK(found.quality < detect(heart.record()).quality);
}

TEST_CASE("a step in an ECG's amplitude loses no beat") {
  const Heart heart(40);
  for (const double gain : {0.1, 10.0}) {
    Samples samples = heart.record();
    alter(samples, {20, 40}, [&](double value, double) { return gain * value; });
    check_whole(detect(samples), heart);
  }
}

TEST_CASE("mains hum as tall as the R wave moves no beat") {
  const Heart heart(20);
  for (const double mains_hz : {50.0, 60.0}) {
    Samples samples = heart.record();
    alter(samples, {0, 20}, [&](double value, double at) { return value + wave(mains_hz, at); });
    check_whole(detect(samples), heart);
  }
}

TEST_CASE("missing, flat and clipped stretches of an ECG are unusable") {
  const Heart heart(30);
  const float endless = std::numeric_limits<float>::infinity();
  for (const float level : {missing, endless, -3e38F, 0.0F, 5.0F}) {
    for (const Stretch spoilt : {Stretch{10.4, 15.2}, {10.4, 11.2}, {0, 4}, {26.4, 30}}) {
      CAPTURE(level);
      CAPTURE(spoilt.end_s);
      Samples samples = heart.record();
      alter(samples, spoilt, [&](double, double) { return level; });
      check_gap(detect(samples), heart, spoilt, 0.15);
    }
  }
}

TEST_CASE("R waves with clipped tips are still beats") {
  const Heart heart(20);
  Samples samples = heart.record();
  alter(samples, {0, 20}, [](double value, double) { return std::min(value, 0.7); });
  check_whole(detect(samples), heart, 1);
}

TEST_CASE("the level baseline of a coarse ECG is no flat stretch") {
  const Heart heart(20, 0.4, 1.3);
  Samples samples = heart.record();
  alter(samples, {0, 20},
        [](double value, double at) { return std::round(25 * (value - 0.1 * wave(0.2, at))); });
  check_whole(detect(samples), heart);
}

TEST_CASE("a ten-second ECG is enough") {
  const Heart heart(10, 0.7, 1.3);
  const DetectedBeats found = detect(heart.record());
  check_whole(found, heart);
  CHECK(found.quality > 0.8);
}

TEST_CASE("early beats are V if broad, and S if of the normal shape") {
  Heart heart(40);
  for (const auto& [index, label] : {std::pair{8, 'V'}, {17, 'S'}, {26, 'V'}, {35, 'S'}}) {
    heart.time_s[index] -= 0.25;
    heart.labels[index] = label;
  }
  check_whole(detect(heart.record()), heart, 2);
}

TEST_CASE("neither deep breathing nor fibrillation makes beats S") {
  for (const double breath_hz : {0.1, 0.25}) {
    const Heart heart(60, 0.5, 0.95, 0.25, breath_hz);
    check_whole(detect(heart.record()), heart);
  }
  Heart heart(60);
  std::mt19937 random(3);
  for (std::size_t i = 1; i < heart.time_s.size(); ++i)
    heart.time_s[i] = heart.time_s[i - 1] + 0.75 + 0.3 * jitter(random);
  heart.duration_s = std::ceil(heart.time_s.back() + 0.5);
  check_whole(detect(heart.record()), heart);
}

TEST_CASE("the seams between an ECG's blocks leave no trace") {
  // The first seam is at 186 s: once on a beat, and once in a missing stretch.
  const Heart heart(400, 0.4, 0.8, 0);
  Samples samples = heart.record();
  check_whole(detect(samples), heart);
  alter(samples, {180, 192}, [](double, double) { return missing; });
  check_gap(detect(samples), heart, {180, 192}, 0.15);
}

TEST_CASE("an empty, tiny, flat or absurd ECG has no beats, and says why") {
  for (const std::size_t size : {0, 1, 2, 7, 40, 300, 4096}) {
    for (const float level : {0.0F, 3e38F, missing})
      for (const double rate_hz : {100.0, 250.0, 10000.0})
        check_no_beats(detect(Samples(size, level), rate_hz));
  }
  CHECK(mentions(detect(Samples(5000, 1)).problem, "flat"));
  std::mt19937 random(4);
  check_no_beats(
      detect(sampled(10, [&](double) { return std::pow(10, 38 * jitter(random)) * jitter(random); })));
  for (const double rate_hz : {0.0, -1.0, 10.0, 1e300, static_cast<double>(missing)})
    CHECK(mentions(detect(Heart(2).record(), rate_hz).problem, "rate"));
}

TEST_CASE("a channel that is no ECG gives no beats") {
  std::mt19937 random(5);
  double drift = 0, alpha = 0, alpha_before = 0;
  const auto pulse = [](double at) {
    const double phase = std::fmod(at, 0.8);
    return square(phase / 0.06) * std::exp(-phase / 0.06) + 0.15 * std::exp(-square((phase - 0.4) / 0.06));
  };
  const auto trigger = [&](double width_s) {
    return [&random, width_s](double at) {
      return (std::fmod(at, 0.9) < width_s ? 5 : 0) + 0.01 * jitter(random);
    };
  };
  const std::vector<std::pair<std::string, std::function<double(double)>>> channels{
      {"noise", [&](double) { return jitter(random); }},
      {"drift", [&](double) { return drift += jitter(random); }},
      {"muscle", [&](double at) { return jitter(random) * std::exp(2 * wave(0.9, at)); }},
      {"slow sine", [](double at) { return wave(1.2, at); }},
      {"fast sine", [](double at) { return wave(11, at); }},
      {"mains", [](double at) { return wave(50, at); }},
      {"breathing", [&](double at) { return wave(0.25, at) + 0.01 * jitter(random); }},
      {"pulse", pulse},
      {"pressure", [&](double at) { return std::round(80 + 80 * pulse(at)); }},
      {"EEG",
       [&](double) {
         return alpha = 1.91 * alpha - 0.97 * std::exchange(alpha_before, alpha) + jitter(random);
       }},
      {"conductance", [](double at) { return std::round(500 + 20 * wave(0.03, at)); }},
      {"short triggers", trigger(0.004)},
      {"triggers", trigger(0.05)},
      {"long triggers", trigger(0.4)},
      {"clean triggers", [](double at) { return std::fmod(at, 1.1) < 0.03 ? 255 : 0; }}};
  for (const auto& channel : channels) {
    CAPTURE(channel.first);
    for (const double rate_hz : {100.0, usual_hz})
      check_no_beats(detect(sampled(30, channel.second, rate_hz), rate_hz));
  }
}

}  // namespace kardia::test::ecg
