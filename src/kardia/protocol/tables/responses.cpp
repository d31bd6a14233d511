// The tables of phasic responses: their averages, their trials and their scores.
#include <set>

#include "kardia/protocol/protocol.hpp"
#include "kardia/protocol/summaries.hpp"
#include "kardia/protocol/table_kinds.hpp"

namespace kardia {
namespace {

bool has_responses(const Protocol& protocol) { return !protocol.pcr.empty(); }
bool has_scores(const Protocol& protocol) { return !all_score_names(protocol).empty(); }

Strings phasic_levels(const Protocol& protocol, const std::string& column) {
  if (column == "measure") return {"baseline", "n_trials", "n_dropped", "level", "change"};
  std::set<std::string> levels;
  for (const PcrSettings& pcr : protocol.pcr) {
    if (column == "analysis") levels.insert(pcr.name);
    if (column == "condition")
      for (const auto& [name, codes] : pcr.conditions) levels.insert(name);
    if (column == "time_s")
      for (const double time_s : response_times_s(pcr)) levels.insert(format_number(time_s));
  }
  return {levels.begin(), levels.end()};
}

Strings score_levels(const Protocol& protocol, const std::string& column) {
  return column == "measure" ? all_score_names(protocol) : phasic_levels(protocol, column);
}

std::string response_in_sentence(const std::string& measure, const std::string& unit) {
  std::string signal = unit.empty() ? "the response" : (unit == "bpm" ? "heart rate" : "heart period");
  if (measure == "change") return "the change of " + signal + " from baseline";
  if (measure == "level") return signal;
  return measure == "baseline" ? "the baseline of " + signal : "";
}

std::string score_in_sentence(const std::string& measure, const std::string& /*unit*/) {
  return "the score “" + measure + "”";
}

}  // namespace

TableKind pcr_table_kind() {
  return {.name = "pcr",
          .quantity = "value",
          .is_called_for = has_responses,
          .keys = {"analysis", "condition", "time_s", "measure"},
          .is_averaged = true,
          .is_widened = true,
          .levels = phasic_levels,
          .measure_in_sentence = response_in_sentence};
}

TableKind pcr_trials_table_kind() {
  return {.name = "pcr_trials",
          .quantity = "value",
          .is_called_for = has_responses,
          .keys = {"analysis", "condition", "trial", "onset_s", "time_s", "measure"},
          .levels = phasic_levels,
          .measure_in_sentence = response_in_sentence};
}

TableKind pcr_scores_table_kind() {
  return {.name = "pcr_scores",
          .quantity = "value",
          .is_called_for = has_scores,
          .keys = {"analysis", "condition", "measure"},
          .is_averaged = true,
          .is_widened = true,
          .levels = score_levels,
          .measure_in_sentence = score_in_sentence};
}

}  // namespace kardia
