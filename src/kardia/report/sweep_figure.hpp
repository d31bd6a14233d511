// A finding across the variants, sorted by its effect, above the grid of their settings.
#pragma once
#include "kardia/report/sweep_findings.hpp"

namespace kardia {

std::string sweep_figure(const SweepFinding& finding, const SweepGrid& grid);
// Safe between tags, and in an attribute in double quotes.
std::string as_markup_text(std::string_view text);

}  // namespace kardia
