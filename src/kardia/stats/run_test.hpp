// Arranges one test's rows, drops what is incomplete, and runs the test.
#pragma once
#include "kardia/numeric/random.hpp"
#include "kardia/stats/test_data.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {

// Throws if the test cannot run.
Terms run_test(const TestSettings& test, const TestData& data, Seed seed);

}  // namespace kardia
