// sweep.html: one file, without scripts.
#pragma once
#include "kardia/report/sweep_findings.hpp"
#include "kardia/system/file.hpp"

namespace kardia {

void write_sweep_page(const Path& file, const SweepGrid& grid, const std::vector<SweepFinding>& findings,
                      const Strings& cautions);

}  // namespace kardia
