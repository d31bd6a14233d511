#include <fmt/core.h>

#include "support/checks.hpp"
#include "support/oracles.hpp"

namespace kardia::test {

TEST_CASE("the time domain of a hand-sized series") {
  // The deviations are -40, 10, -50, 60 and 20; the differences 50, -60, 110 and -40.
  const EpochResult result = analyse({800, 850, 790, 900, 860});
  const std::vector<std::pair<const char*, double>> expected{{"mean_ibi", 840},
                                                             {"min_ibi", 790},
                                                             {"max_ibi", 900},
                                                             {"mean_hr", 60000 / 840.0},
                                                             {"sdnn", std::sqrt(8200 / 4.0)},
                                                             {"rmssd", std::sqrt(19800 / 4.0)},
                                                             {"sdsd", std::sqrt(6300)},
                                                             {"nn50", 2},
                                                             {"pnn50", 50},
                                                             {"sd1", std::sqrt(3150)},
                                                             {"sd2", std::sqrt(4100 - 3150)}};
  for (const auto& [name, value] : expected) CHECK(number(result, name) == relative(value));
  CHECK(number(analyse({800, 850, 790, 900, 860}, {"hrv.nn_threshold_ms=45"}), "nn45") == 3);
}

TEST_CASE("800, 800, a gap, 1000, 1000 has an RMSSD of 0") {
  for (const double gap_ms : {0.0, 2000.0})
    CHECK(number(analyse({800, 800, -gap_ms, 1000, 1000}), "rmssd") == 0);
}

TEST_CASE("whole pairs of alternating intervals have an SD2 of exactly 0") {
  Numbers lengths{800, 820};
  while (lengths.size() < 420) {
    lengths.insert(lengths.end(), {800, 820});
    REQUIRE(number(analyse(lengths), "sd2") == 0);
  }
}

TEST_CASE("SDANN and the SDNN index use whole five-minute segments") {
  Numbers lengths;
  for (const auto& [length, count] : {std::pair{500, 600}, {750, 400}, {1000, 300}, {2000, 100}})
    lengths.insert(lengths.end(), count, length);
  CHECK(number(analyse(lengths), "sdann") == relative(250));
  CHECK(number(analyse(lengths), "sdnn_index") == 0);
}

TEST_CASE("a triangular histogram has its own base and index") {
  Numbers lengths;
  for (int bin = -4; bin <= 4; ++bin)
    lengths.insert(lengths.end(), 50 - 10 * std::abs(bin), (100.5 + bin) * 1000 / 128);
  CHECK(number(analyse(lengths), "triangular_index") == relative(5));
  CHECK(number(analyse(lengths), "tinn") == relative(10 * 1000.0 / 128));
}

TEST_CASE("both entropies equal their definitions") {
  const Numbers lengths = noise(SeriesKind::heart, 400);
  for (const std::size_t m : {1, 2, 3}) {
    const EpochResult result = analyse(lengths, {fmt::format("hrv.entropy.dimension={}", m)});
    const double radius = 0.2 * standard_deviation(lengths);
    CHECK(number(result, "sample_entropy") == relative(oracle::sample_entropy(lengths, m, radius)));
    CHECK(number(result, "approximate_entropy") == relative(oracle::approximate_entropy(lengths, m, radius)));
  }
}

TEST_CASE(
    "a sine of 50 ms has 1,250 ms^2 at its frequency, whatever the method, length, heart rate or rate") {
  for (const char* method : {"fft", "ar", "welch", "lomb"}) {
    for (const double duration_s : {300, 1000}) {
      for (const double mean_ms : {450, 1100}) {
        for (const int rate_hz : {2, 4}) {
          const EpochResult result =
              analyse(breathing(0.1, 50, duration_s, mean_ms),
                      {fmt::format(R"(hrv.spectrum={{"method": "{}", "rate_hz": {}}})", method, rate_hz),
                       "dfa=false"});
          INFO(std::string(method), " ", duration_s, " ", mean_ms, " ", rate_hz);
          CHECK(number(result, "lf") == relative(1250, 0.02));
          CHECK(number(result, "lf_peak") == absolute(0.1, 0.002));
          CHECK(number(result, "lf_norm") > 0.98);
        }
      }
    }
  }
}

TEST_CASE("every window and detrending keeps that power") {
  for (const std::string window : {"hanning", "hamming", "blackman", "bartlett", "none"}) {
    for (const std::string detrend : {"constant", "linear"}) {
      const EpochResult result = analyse(
          breathing(0.2, 50, 300), {"hrv.spectrum.window=" + window, "hrv.spectrum.detrend=" + detrend});
      CHECK(number(result, "hf") == relative(1250, 0.02));
    }
  }
}

TEST_CASE("a 30-second hole in five minutes adds no power") {
  for (const std::string method : {"fft", "ar", "welch", "lomb"}) {
    for (const std::size_t first : {20, 100, 170, 173, 300}) {
      Numbers lengths = breathing(0.25, 50, 300);
      for (std::size_t i = first; i < first + 38; ++i) lengths[i] *= -1;
      INFO(method, " ", first);
      CHECK(number(analyse(lengths, {"hrv.spectrum.method=" + method}), "total_power") < 1250 * 1.02);
    }
  }
}

TEST_CASE("too few points cut the series, and say so") {
  CHECK(mentions(measure(analyse(breathing(0.1, 50, 512), {"hrv.spectrum.points=512"}), "lf").note,
                 "last 50%"));
}

TEST_CASE("the power-law slope of pink noise is -1, and of Brownian noise -2") {
  CHECK(number(analyse(noise(SeriesKind::pink, 100'000), {"dfa=false"}), "power_law_slope") ==
        absolute(-1, 0.15));
  CHECK(number(analyse(noise(SeriesKind::brown, 100'000), {"dfa=false"}), "power_law_slope") ==
        absolute(-2, 0.15));
}

TEST_CASE("smoothness priors remove a slow trend, and keep the mean and the breathing") {
  Numbers lengths = breathing(0.25, 20, 300);
  for (std::size_t i = 0; i < lengths.size(); ++i) lengths[i] += 0.3 * real(i);
  const EpochResult result = analyse(lengths, {"hrv.smoothness_priors=true"});
  CHECK(number(result, "mean_ibi") == relative(mean(lengths)));
  CHECK(number(result, "sdnn") == relative(20 / std::sqrt(2), 0.02));
}

TEST_CASE("a recording too short for one measure still gives the others") {
  const EpochResult result = analyse(noise(SeriesKind::heart, 75));
  for (const char* name : {"rmssd", "hf", "alpha1", "tinn"}) CHECK(measure(result, name).known());
  for (const char* name : {"lf", "lf_hf", "sdann", "alpha2", "power_law_slope"})
    CHECK(mentions(measure(result, name).note, "needs"));
}

TEST_CASE("short, flat and empty epochs give a number or a reason for every measure") {
  for (const std::string method : {"fft", "ar", "welch", "lomb"}) {
    for (const std::size_t count : {0, 1, 2, 3, 4, 5, 17, 64, 400}) {
      Numbers varied = noise(SeriesKind::white, 400);
      varied.resize(count);
      for (const Numbers& lengths : {Numbers(count, 800), varied}) {
        const EpochResult result = analyse(
            lengths,
            {"hrv.spectrum.method=" + method, "hrv.entropy=true", "hrv.smoothness_priors=true",
             R"(dfa={"crossover": true, "pattern": true, "from_spectrum": true, "stationarity": true, "confidence": {"replicates": 10}})"});
        for (const Measure& found : result.measures)
          REQUIRE((found.value.known() || !found.value.note.empty()));
      }
    }
  }
  CHECK(number(analyse(Numbers(400, 800)), "sdnn") == 0);
  CHECK(mentions(measure(analyse(Numbers(400, 800)), "alpha1").note, "do not vary"));
}

}  // namespace kardia::test
