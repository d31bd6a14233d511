// Holds result tables against expected ones.
#pragma once
#include "kardia/system/file.hpp"

namespace kardia {

struct Tolerances {
  double relative = 1e-8, absolute = 1e-9;
  bool printed = false;  // also allow half a unit of the last digit typed
};

struct TableComparison {
  std::string name;
  std::size_t values = 0;
  Strings differences;
};

// Two files, or two folders.
std::vector<TableComparison> compare_results(const Path& expected, const Path& actual,
                                             const Tolerances& tolerances);

std::string comparisons_as_junit(const std::vector<TableComparison>& comparisons);

}  // namespace kardia
