// A study's design at a glance, so that a wrong one is seen at once.
#pragma once
#include "kardia/protocol/plan.hpp"

namespace kardia {

// A line for each combination of levels, with its number of subjects and the first of them.
std::string design_table(const StudyPlan& plan);

}  // namespace kardia
