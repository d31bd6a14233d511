// The labels and sentences that the report's page shows, as JSON. The page words nothing of these itself.
#pragma once
#include "kardia/report/test_sentences.hpp"

namespace kardia {

std::string labels_as_json(const Labels& labels);
// Each kind of flag and of loss, the gravest first.
std::string concerns_as_json(const Protocol& protocol);
std::string score_spans_as_json(const Protocol& protocol);
// Each test's sentences, its losses and what its figures draw.
std::string tests_as_json(const StatisticsResult& statistics, const StudyWords& words);

}  // namespace kardia
