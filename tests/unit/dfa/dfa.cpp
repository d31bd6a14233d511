#include <fmt/core.h>

#include "kardia/dfa/exponents.hpp"
#include "kardia/system/parallel.hpp"
#include "support/checks.hpp"
#include "support/oracles.hpp"

namespace kardia::test {
namespace {

void check_against_oracle(const Numbers& values, const BoxSizes& sizes, std::size_t order) {
  for (const Boxes boxes : {Boxes::both_ends, Boxes::forward, Boxes::sliding}) {
    Numbers expected;
    for (const std::size_t size : sizes) expected.push_back(oracle::fluctuation(values, size, boxes, order));
    for (const Kernels& kernels : supported_kernels()) {
      const Numbers found = fluctuation(values, sizes, boxes, order, kernels);
      for (std::size_t i = 0; i < sizes.size(); ++i) {
        INFO(std::string(kernels.target), ", ", values.size(), " values, size ", sizes[i]);
        REQUIRE(found[i] == relative(expected[i], 1e-10));
      }
    }
  }
}

}  // namespace

TEST_CASE("F equals a naive DFA on every kernel, for each kind of box and order") {
  for (const std::size_t order : {1, 2, 3, 4})
    check_against_oracle(noise(SeriesKind::heart, 1003), {6, 7, 16, 31, 100, 250}, order);
  // Lengths about the edges of blocks and of vectors.
  for (const std::size_t count : {16, 17, 127, 128, 129, 143, 144, 145, 257, 271, 272, 273})
    check_against_oracle(noise(SeriesKind::pink, count), {4, 5, 8, 9, 16}, 1);
}

TEST_CASE("F keeps ten digits on long, smooth and drifting series") {
  Numbers drifting = noise(SeriesKind::pink, 60'000);
  for (std::size_t i = 0; i < drifting.size(); ++i) drifting[i] += real(i);
  check_against_oracle(drifting, {4, 16, 65}, 1);
  check_against_oracle(noise(SeriesKind::brown, 60'000), {4, 16, 65}, 1);
  check_against_oracle(noise(SeriesKind::brown, 6000), {4, 20, 90, 400, 1500}, 1);
}

TEST_CASE("kernels with fused multiply-add give the same bits") {
  const Numbers values = noise(SeriesKind::heart, 5000);
  const auto& all = supported_kernels();
  for (const Boxes boxes : {Boxes::both_ends, Boxes::sliding})
    for (std::size_t k = 1; k + 1 < all.size(); ++k)
      CHECK(fluctuation(values, {4, 9, 64, 500}, boxes, 1, all[k]) ==
            fluctuation(values, {4, 9, 64, 500}, boxes, 1));
}

TEST_CASE("a straight line of intervals has the closed-form F") {
  Numbers ramp(400);
  for (std::size_t i = 0; i < ramp.size(); ++i) ramp[i] = 600 + real(i);
  for (const double n : {4, 10, 100})
    CHECK(fluctuation(ramp, {static_cast<std::size_t>(n)}, Boxes::sliding, 1)[0] ==
          relative(std::sqrt((n * n - 1) * (n * n - 4) / 720)));
}

TEST_CASE("noise has its known exponents") {
  for (const auto& [kind, alpha] :
       {std::pair{SeriesKind::white, 0.5}, {SeriesKind::pink, 1.0}, {SeriesKind::brown, 1.5}})
    CHECK(number(analyse(noise(kind, 30'000), {"hrv=false"}), "alpha2") == absolute(alpha, 0.04));
}

TEST_CASE("reversing a series leaves both_ends as it was, and scaling it changes no exponent") {
  for (Seed seed = 0; seed < 20; ++seed) {
    const Numbers values = noise(SeriesKind::heart, 300 + 37 * seed, seed);
    // The running sum reverses with the steps between its points, which leave out the first value.
    Numbers reversed = values;
    std::reverse(reversed.begin() + 1, reversed.end());
    Numbers scaled = values;
    for (double& value : scaled) value = 0.3 * value + 100;
    for (const char* name : {"alpha1", "alpha2"}) {
      const double exponent = number(analyse(values, {"hrv=false"}), name);
      CHECK(number(analyse(reversed, {"hrv=false"}), name) == relative(exponent));
      CHECK(number(analyse(scaled, {"hrv=false"}), name) == relative(exponent));
    }
  }
}

TEST_CASE("a range is never shortened") {
  CHECK(log_spaced_sizes(10, 1000, 2) == BoxSizes{10, 32, 100, 316, 1000});
  CHECK(measure(analyse(noise(SeriesKind::white, 256)), "alpha2").known());
  CHECK(mentions(measure(analyse(noise(SeriesKind::white, 255)), "alpha2").note,
                 "needs 256 intervals and this epoch has 255"));
  CHECK(analyse(noise(SeriesKind::white, 305), {R"(dfa.ranges={"a": [4, "10%"]})"})
            .curves.at("fluctuation")
            .x.back() == 30);
}

TEST_CASE("the crossover divides the range at the breathing period") {
  const Numbers lengths = simulate_intervals({.kind = SeriesKind::heart, .breathing_hz = 0.15});
  const EpochResult plain = analyse(lengths, {R"(dfa.ranges={"low": [4, 8], "high": [9, 16]})"});
  for (const std::string rate : {"0.15", R"({"all": 0.15})", "auto"}) {
    const EpochResult result = analyse(lengths, {"dfa.crossover.breathing_hz=" + rate});
    CHECK(number(result, "breathing_hz") == absolute(0.15, 0.005));
    CHECK(number(result, "crossover_beats") == 8);
    CHECK(number(result, "alpha_below") == relative(number(plain, "low")));
    CHECK(number(result, "alpha_above") == relative(number(plain, "high")));
    CHECK(mentions(measure(result, "alpha_below").note, "baroreflex") == (rate == "auto"));
  }
  CHECK(mentions(measure(analyse(noise(SeriesKind::pink, 1000), {"dfa.crossover=true"}), "breathing_hz").note,
                 "no clear peak"));
}

TEST_CASE("the spectrum of a sine gives the weighted ratio of its side of 1/n") {
  const auto ratio = [](double period_beats) {
    return number(analyse(simulate_intervals({.beats = 1200, .sd_ms = 0, .sines = {{period_beats, 50}}}),
                          {"dfa.from_spectrum=true"}),
                  "alpha1_weighted_ratio");
  };
  CHECK(ratio(100) == relative(2));
  CHECK(ratio(3) == absolute(0));
  CHECK(ratio(7.5) == relative(2 * 4 / 13.0));  // below 1/n for the sizes 4 to 7 of 4 to 16
}

TEST_CASE("the stationarity test notices a change of variance") {
  Numbers lengths = noise(SeriesKind::white, 1200);
  CHECK(number(analyse(lengths, {"dfa.stationarity=true"}), "fractal_model") == 1);
  for (std::size_t i = 0; i < 600; ++i) lengths[i] = 800 + (lengths[i] - 800) / 3;
  const EpochResult result = analyse(lengths, {"dfa.stationarity=true"});
  CHECK(number(result, "stationarity_p") < 1e-6);
  CHECK(number(result, "fractal_model") == 0);
}

TEST_CASE("confidence intervals are the same at any thread count") {
  const Numbers lengths = noise(SeriesKind::heart, 400);
  for (const char* method : {"sieve", "fgn", "residual_shuffle", "published"}) {
    Numbers errors;
    for (const std::size_t threads : {1, 3}) {
      set_thread_count(threads);
      const EpochResult result =
          analyse(lengths, {fmt::format(R"(dfa.confidence={{"method": "{}", "replicates": 101}})", method)});
      errors.push_back(number(result, "alpha1_se"));
      CHECK(number(result, "alpha1_ci_low") < number(result, "alpha1_ci_high"));
      CHECK(measure(result, "alpha1_se").note.empty() == (std::string_view(method) == "sieve"));
    }
    CHECK(errors[0] == errors[1]);
  }
  set_thread_count(0);
}

TEST_CASE("the sieve's standard error is near the true scatter of the exponent") {
  Numbers exponents;
  for (Seed seed = 0; seed < 300; ++seed)
    exponents.push_back(ExponentFitter({}, 1200).slopes(noise(SeriesKind::white, 1200, seed))[0]);
  CHECK(number(analyse(noise(SeriesKind::white, 1200), {"dfa.confidence.replicates=300"}), "alpha1_se") ==
        relative(standard_deviation(exponents), 0.2));
}

}  // namespace kardia::test
