// Why a test's result may not mean what it seems to, though its arithmetic is right.
#pragma once
#include "kardia/stats/test_data.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {

// Those of `factors` of which some subject has several levels.
Strings factors_within_subjects(const Strings& factors, const Table& rows);

// Each is a clause without its full stop.
Strings cautions_for(const TestSettings& test, const TestData& data, const Terms& terms);

// Notes it on `p` if the test could not have been significant. `least_p` is that of two tails.
Statistics noting_least_p(Statistics statistics, double least_p, Tail tail);
double combinations(std::size_t all, std::size_t chosen);

}  // namespace kardia
