// The variants that a protocol's "sweep" calls for.
#pragma once
#include "kardia/report/sweep_findings.hpp"
#include "kardia/store/manifest.hpp"

namespace kardia {

struct SweepPlan {
  SweepGrid grid;
  Strings recipes;  // one for each variant

  bool operator==(const SweepPlan& other) const {
    return grid.settings == other.grid.settings && grid.variants == other.grid.variants &&
           recipes == other.recipes;
  }
};

struct SweepVariants {
  SweepPlan plan;
  std::vector<Protocol> protocols;
};

// Checks every variant as `run` would before it starts. Throws a UsageError with the problems.
SweepVariants plan_sweep(const Path& protocol_file, const Strings& assignments);
// Stands for a study's settings, its subjects and the program's version.
std::string variant_recipe(const Manifest& manifest);
bool is_variant_name(std::string_view name);

}  // namespace kardia
