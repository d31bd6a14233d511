// Who took no part in a test, and why.
#pragma once
#include "kardia/stats/test_data.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {

struct LeftOut {
  std::size_t count = 0;
  std::string who;  // such as "s3 and s7 (no group)"
};

// One for each term. The parts of one result share their subjects, and only the first names them.
std::vector<LeftOut> left_out_of_terms(const TestSettings& test, const TestData& data, const Terms& terms);

}  // namespace kardia
