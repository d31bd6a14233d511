// What can be known to be wrong with a statistical test before any recording is read.
#pragma once
#include "kardia/protocol/plan.hpp"
#include "kardia/text/error.hpp"

namespace kardia {

// The rules that span several of a test's keys.
void check_test_settings(const TestSettings& test, const Rules& rules);
// A list of measures must not give a test the name of another.
void check_test_names(const std::vector<TestSettings>& tests, Problems& problems);
// Whether the subjects, their factors and their covariates allow an ANOVA. Throws if they do not.
void check_planned_design(const StudyPlan& plan, const TestSettings& test);

}  // namespace kardia
