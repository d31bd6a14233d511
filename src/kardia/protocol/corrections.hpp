// Gives each recording of a plan its overrides and its edits.
#pragma once
#include "kardia/protocol/edits_file.hpp"
#include "kardia/protocol/plan.hpp"

namespace kardia {

// For `analyze`, the plan has only some of the study's files, and none of its factors.
enum class PlanReach { whole_study, some_files };

// A correction that matches no recording of a whole study is a problem.
void add_corrections(const Protocol& protocol, PlanReach reach, StudyPlan& plan, Problems& problems);

}  // namespace kardia
