// Takes the complete cases out of a test's rows, and notes how many were not.
#pragma once
#include <functional>

#include "kardia/stats/test_data.hpp"
#include "kardia/stats/tests.hpp"

namespace kardia {

// In the note of the first statistic, which is n.
Statistics noting_dropped(Statistics statistics, std::size_t dropped, std::string_view what);
// Returns how many subjects lacked a value.
std::size_t drop_incomplete(Layout& layout);
Numbers known_values(const Layout& layout, std::size_t cell);
// Empties the cells of each subject that lacks one of the variables, so that it counts as incomplete.
void require_variables(const Strings& names, const TestData& data, Layout& layout);
Named<Numbers> variables_of(const Strings& subjects, const Strings& names, const TestData& data);

// Both give the one term of a test of two levels.
Terms of_pairs(const TestSettings& test, const Table& rows,
               const std::function<Statistics(NumberSpan, NumberSpan)>& run);
// `run` also learns how many subjects are at both levels, which it takes for different people.
Terms of_groups(const TestSettings& test, const Table& rows,
                const std::function<Statistics(NumberSpan, NumberSpan, std::size_t)>& run);
// Says so in the note of p, and names the test for pairs.
Statistics noting_shared(Statistics statistics, std::size_t at_both_levels, std::string_view paired_test);
inline std::size_t one_pair(const TestSettings& /*test*/, const Table& /*rows*/) { return 2; }

}  // namespace kardia
