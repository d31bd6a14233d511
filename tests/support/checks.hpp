// What the unit tests share: tolerances, and short ways from a list of lengths to its measures.
#pragma once
#include <doctest/doctest.h>

#include "kardia/model/measure.hpp"
#include "kardia/protocol/protocol.hpp"
#include "kardia/simulate/simulate.hpp"

namespace kardia::test {

inline doctest::Approx relative(double expected, double tolerance = 1e-10) {
  return doctest::Approx(expected).epsilon(tolerance).scale(1e-290);
}

inline doctest::Approx absolute(double expected, double tolerance = 1e-9) {
  // Approx allows epsilon (scale + |value|), so a huge scale leaves a constant.
  return doctest::Approx(expected).epsilon(tolerance / 1e30).scale(1e30);
}

inline bool mentions(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

// A negative length is a gap that long.
Beats beats_of(const Numbers& lengths_ms);
Numbers noise(SeriesKind kind, std::size_t beats, Seed seed = 1);
// Beats whose length follows a sine in time.
Numbers breathing(double hz, double amplitude_ms, double duration_s, double mean_ms = 800);

// The whole recording, under the protocol in `json`.
EpochResult analyse(Beats beats, const std::string& json, const Strings& assignments = {});
// With the artifact stage off.
EpochResult analyse(const Numbers& lengths_ms, const Strings& assignments = {});
const Value& measure(const EpochResult& result, std::string_view name);
inline double number(const EpochResult& result, std::string_view name) {
  return measure(result, name).number;
}

}  // namespace kardia::test

#define CHECK_REFUSED(expression, part) CHECK_THROWS_WITH(expression, doctest::Contains(part))
