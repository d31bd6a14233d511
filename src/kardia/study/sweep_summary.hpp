// From the finished variants to sweep.csv, sweep.html and the lines of the log.
#pragma once
#include "kardia/study/sweep_folder.hpp"

namespace kardia {

void write_sweep_summary(const SweepFolder& folder);

}  // namespace kardia
