#include "kardia/report/test_sentences.hpp"

#include "kardia/pcr/scores.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

Strings levels_chosen(const TestSettings& test, std::string_view column) {
  for (const auto& [name, levels] : test.where)
    if (name == column) return levels;
  return {};
}

std::string levels_in_words(const std::string& factor, Strings levels) {
  if (factor == "time_s") return fmt::format("time {} s", listed(levels));
  for (std::string& level : levels) level = fmt::format("“{}”", level);
  return levels.size() > 1 ? fmt::format("the levels {} of {}", listed(levels), factor)
                           : factor + " " + listed(levels);
}

std::string level_in_words(const std::string& factor, const std::string& level, const StudyWords& study) {
  return factor == "measure" ? study.labels.in_sentence(level) : levels_in_words(factor, {level});
}

// Empty unless the analyses that the test chooses agree on one.
std::string unit_of_measure(const TestSettings& test, const std::string& measure, const Tables& averages) {
  auto found = averages.find(test.table);
  if (found == averages.end()) found = averages.find(test.table.starts_with("pcr") ? "pcr" : "measures");
  if (found == averages.end()) return {};
  const Table& table = found->second;
  const Strings analyses = levels_chosen(test, "analysis");
  Strings units;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto label = [&](std::string_view column) { return table.label(row, table.column(column)); };
    if (label("measure") == measure && (analyses.empty() || contains(analyses, label("analysis"))))
      add_unique(units, label("unit"));
  }
  return units.size() == 1 ? replace_all(units[0], "^2", "²") : "";
}

// Empty unless the analyses that the test chooses agree on what the score is.
std::string score_in_words(const TestSettings& test, const std::string& measure, const Protocol& protocol) {
  const Strings analyses = levels_chosen(test, "analysis");
  Strings meanings;
  for (const PcrSettings& pcr : protocol.pcr) {
    if (!analyses.empty() && !contains(analyses, pcr.name)) continue;
    for (const auto& [name, score] : pcr.scores) {
      if (measure != name && measure != name + "_latency") continue;
      const Stretch span = span_of_score(score, pcr);
      add_unique(meanings, fmt::format("{}the {} change of {} from {} to {} s (“{}”)",
                                       measure == name ? "" : "the time of ",
                                       phrase_for(score.of, {"lowest", "highest", "mean"}),
                                       pcr.unit == PcrUnit::bpm ? "heart rate" : "heart period",
                                       format_number(span.start_s), format_number(span.end_s), name));
    }
  }
  return meanings.size() == 1 ? meanings.front() : "";
}

// Its name and its unit.
std::pair<std::string, std::string> tested_measure(const TestSettings& test, const StudyWords& study) {
  const TableKind& table = table_kind(test.table);
  const Strings chosen = test.measure ? Strings{*test.measure} : levels_chosen(test, "measure");
  if (chosen.size() != 1) return {fmt::format("the {}", table.quantity), ""};
  const std::string unit = unit_of_measure(test, chosen[0], study.averages);
  if (std::string score = test.table == "pcr_scores" ? score_in_words(test, chosen[0], study.protocol) : "";
      !score.empty())
    return {std::move(score), unit};
  const std::string own =
      table.measure_in_sentence != nullptr ? table.measure_in_sentence(chosen[0], unit) : "";
  return {own.empty() ? study.labels.in_sentence(chosen[0]) : own, unit};
}

std::string as_difference(const std::string& name, const TestSettings& test, const StudyWords& study) {
  if (!test.difference) return name;
  const std::string first = level_in_words(test.difference->by, test.difference->levels[0], study);
  const std::string second = level_in_words(test.difference->by, test.difference->levels[1], study);
  if (test.difference->as == ChangeUnit::percent)
    return fmt::format("the signed percentage change in {} (from {} to {})", name, second, first);
  return fmt::format("the difference in {} ({} minus {})", name, first, second);
}

// A covariate or a partner that is a measure takes the test's difference, and not its transform.
std::string variable_in_words(const std::string& name, const TestSettings& test, const StudyWords& study) {
  if (contains(study.protocol.subjects.covariates, name) ||
      contains(table_kind(test.table).columns(study.factors), lower(name)))
    return name;
  const std::string measure = study.labels.in_sentence(name);
  return test.difference && test.difference->by == "measure" ? measure : as_difference(measure, test, study);
}

TestWords words_for(const TestSettings& test, const StudyWords& study) {
  const auto [name, unit] = tested_measure(test, study);
  const std::string transform(phrase_for(
      test.transform, {"", "the natural logarithm of ", "the common logarithm of ", "the square root of "}));
  TestWords words{
      .test = test,
      .what = as_difference(transform + name, test, study),
      .unit = transform.empty() && !unit.empty() ? " " + unit : "",
      .level = [&](const std::string& factor,
                   const std::string& level) { return level_in_words(factor, level, study); },
      .variable = [&](const std::string& variable) { return variable_in_words(variable, test, study); }};
  if (test.difference && test.difference->as == ChangeUnit::percent) words.unit = "%";
  const bool is_change = test.measure == "change" ||
                         (test.table == "pcr_scores" && test.measure && !test.measure->ends_with("_latency"));
  if (is_change && !unit.empty() && !test.difference && transform.empty() && test.mu == 0)
    words.speeds_heart = unit == "bpm" ? 1 : -1;
  if (test.levels.size() >= 2) {
    words.first = words.level(test.by[0], test.levels[0]);
    words.second = words.level(test.by[0], test.levels[1]);
  }
  Strings covariates;
  for (const std::string& covariate : test.covariates) covariates.push_back(words.variable(covariate));
  if (!covariates.empty()) words.adjusted = "adjusted for " + listed(covariates);
  return words;
}

// "For group “a” and condition “b”, ", or nothing.
std::string scope_of(const std::string& term, const TestWords& words) {
  const TestSettings& test = words.test;
  const bool is_by_level = test.kind().terms_are == TermsAre::levels && !test.by.empty();
  Strings scope;
  for (const auto& [factor, levels] : test.where)
    if (factor != "measure" && !(is_by_level && factor == test.by[0]))
      scope.push_back(levels_in_words(factor, levels));
  if (is_by_level) scope.push_back(words.level(test.by[0], term));
  if (test.kind().terms_are == TermsAre::subjects) scope.push_back(words.level("subject", term));
  return scope.empty() ? "" : "For " + listed(scope) + ", ";
}

std::string term_sentence(const Term& term, const std::string& left_out, const TestWords& words) {
  const TestKind& kind = words.test.kind();
  std::string text = scope_of(term.name, words) + kind.result(term, words);
  const bool is_whole_again = kind.terms_are == TermsAre::parts && &term.statistics != &term.first;
  const std::string dropped = is_whole_again ? "" : dropped_from(term.statistics);
  text += dropped.empty() || !left_out.empty() ? "." : " (" + dropped + " left out).";
  if (!left_out.empty()) text += " Left out: " + left_out + ".";
  // A symbol such as pNN50 or α1 keeps its case.
  return text[text.find_first_not_of("abcdefghijklmnopqrstuvwxyz-")] == ' ' ? capitalised(text) : text;
}

}  // namespace

std::string dropped_from(const Statistics& term) {
  constexpr std::string_view ending = "(s) dropped";
  const std::string note = statistic(term, "n").note;
  const std::size_t end = note.find(ending);
  if (end == std::string::npos || !is_digit(note.front())) return {};
  return note.substr(0, end) + (note.starts_with("1 ") ? "" : "s");
}

Strings result_sentences(const TestOutcome& outcome, const StudyWords& study) {
  const TestWords words = words_for(outcome.test, study);
  Strings sentences;
  for (std::size_t i = 0; i < outcome.terms.size(); ++i) {
    const auto& [name, statistics] = outcome.terms[i];
    const std::string failure = outcome.failure(statistics);
    sentences.push_back(
        failure.empty()
            ? term_sentence({name, statistics, outcome.terms[0].second}, outcome.left_out[i].who, words)
            : fmt::format("The test “{}” of {} gave no result{}: {}.", outcome.test.name, words.what,
                          name.empty() ? "" : " for “" + name + "”", failure));
    if (!failure.empty() && outcome.left_out[i].count > 0)
      sentences.back() += " Left out: " + outcome.left_out[i].who + ".";
  }
  for (const std::string& caution : outcome.has_result() ? outcome.cautions : Strings{})
    sentences.back() += " Caution: " + caution + ".";
  return sentences;
}

}  // namespace kardia
