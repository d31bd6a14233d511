// A statistical test, as a protocol asks for it.
#pragma once
#include "kardia/core/text.hpp"

namespace kardia {

enum class TestKind { describe, paired_t, welch_t, signed_rank, rank_sum, rm_anova, agreement, individual };

// Replaces each value by its first level minus its second, before the test.
struct DifferenceSettings {
  std::string by;
  Strings levels;
};

struct TestSettings {
  std::string name;
  TestKind test = TestKind::describe;
  std::string table = "measures";
  std::optional<std::string> measure;
  Strings by, levels;
  std::vector<std::pair<std::string, Strings>> where;
  std::optional<DifferenceSettings> difference;
  std::optional<std::string> family;
};

const Strings& test_names();

}  // namespace kardia
