// The statistical tests in words, for a paper's methods and its results.
#pragma once
#include "kardia/analysis/summary.hpp"
#include "kardia/protocol/labels.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {

// Tests that gave no result go unmentioned.
void describe_statistics(const std::vector<TestSettings>& planned, const StatisticsResult& statistics,
                         MethodsText& text);

// What a test's sentences need to know of its study.
struct StudyWords {
  const Protocol& protocol;
  const Strings& factors;
  const Tables& averages;
  Labels labels;
};

// One for each term.
Strings result_sentences(const TestOutcome& outcome, const StudyWords& study);
// How many of what a term lacked, such as "2 incomplete pairs"; empty if nothing.
std::string dropped_from(const Statistics& term);

}  // namespace kardia
