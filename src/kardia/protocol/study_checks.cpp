// What can be known to be wrong before any recording is read.
#include <algorithm>
#include <set>

#include "kardia/protocol/measures.hpp"
#include "kardia/protocol/own_measures.hpp"
#include "kardia/protocol/plan.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/protocol/test_checks.hpp"
#include "kardia/stats/selection.hpp"
#include "kardia/stats/test_kind.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// Empty if only the data can tell.
Strings known_levels(const Protocol& protocol, const StudyPlan& plan, const TableKind& kind,
                     const std::string& column) {
  std::set<std::string> levels;
  if (column == "subject") {
    for (const SubjectPlan& subject : plan.subjects) levels.insert(subject.id);
  } else if (const auto factor = index_of(plan.factors, column)) {
    for (const SubjectPlan& subject : plan.subjects)
      for (const RecordingPlan& recording : subject.recordings) levels.insert(recording.levels[*factor]);
  } else if (kind.levels != nullptr) {
    return kind.levels(protocol, column);
  } else if (column == "measure" && !kind.curves.empty()) {
    return kind.curves;
  } else if (column == "measure") {
    Strings names = measure_names(protocol);
    add_unique(names, "breathing_hz");  // a raw recording may bring it
    return names;
  } else if (column == "condition") {
    for (const EpochSettings& epoch : protocol.epochs) levels.insert(epoch.name);
  }
  return {levels.begin(), levels.end()};
}

// Whether each covariate, and what a correlation is with, names one thing.
bool check_variables(const Protocol& protocol, const StudyPlan& plan, const TestSettings& test,
                     const Rules& rules) {
  const TableKind& kind = table_kind(test.table);
  const bool has_measures = contains(kind.keys, "measure");
  const Strings measures = has_measures ? known_levels(protocol, plan, kind, "measure") : Strings{};
  bool is_sound = true;
  const auto forbid = [&](bool is_broken, const std::string& message) {
    rules.forbid(is_broken, message);
    is_sound = is_sound && !is_broken;
  };
  for (const std::string& name : further_variables(test)) {
    const bool is_covariate = contains(plan.covariates.names, name);
    const bool may_be_measure = has_measures && (measures.empty() || contains(measures, name));
    forbid(!is_covariate && !may_be_measure && !contains(plan.factors, name) && !contains(kind.keys, name),
           fmt::format("{} is neither in subjects.covariates nor a measure of the table {}", quote(name),
                       quote(test.table)));
    forbid(
        is_covariate && contains(measures, name),
        fmt::format("{} is both a covariate and a measure; rename the subject table's column", quote(name)));
    forbid(is_covariate && test.method == CorrelationMethod::within,
           fmt::format("{} has one value a subject, so it has no correlation within subjects", quote(name)));
  }
  return is_sound;
}

void check_test(const Protocol& protocol, const StudyPlan& plan, const TestSettings& test,
                Problems& problems) {
  const TableKind& kind = table_kind(test.table);
  const std::string place = "statistics " + quote(test.name);
  if (!kind.is_called_for(protocol))
    return problems.add("{}: this protocol makes no table {}; turn its stage on, or set the test's table",
                        place, quote(test.table));
  if (protocol.output.tables && !contains(*protocol.output.tables, test.table))
    problems.add("{}: it tests the table {}; add that to output.tables", place, quote(test.table));
  Strings columns = kind.columns(plan.factors);
  columns.resize(columns.size() - 3);
  bool is_sound = check_variables(protocol, plan, test, {problems, place + ":"});
  if (test.kind().is_over_time && !contains(columns, "time_s"))
    problems.add(R"({}: {} needs curves over time; set the test's table to "pcr")", place, test.test);
  Strings named;
  for (const auto& [column, levels] : requested_levels(test)) {
    named.push_back(column);
    if (!contains(columns, column)) {
      is_sound = false;
      problems.add("{}: there is no factor or key {}; those that exist are {}", place, quote(column),
                   quote_list(columns));
    }
    const Strings known = contains(columns, column) ? known_levels(protocol, plan, kind, column) : Strings{};
    for (const std::string& level : levels) {
      const auto is_level = [&, &name = column](const std::string& candidate) {
        return same_level(name, candidate, level);
      };
      if (!known.empty() && std::none_of(known.begin(), known.end(), is_level)) {
        is_sound = false;
        problems.add("{}: there is no {} {}; those that exist are {}", place, column, quote(level),
                     quote_list(known));
      }
    }
  }
  if (contains(columns, "measure") && !contains(named, "measure"))
    problems.add("{}: set \"measure\" to one of {}", place,
                 quote_list(known_levels(protocol, plan, kind, "measure")));
  if (!is_sound || test.kind().compares != Compares::design) return;
  try {
    check_planned_design(plan, test);
  } catch (const Error& error) {
    problems.add("{}: {}", place, error.what());
  }
}

}  // namespace

void check_measure_names(const Protocol& protocol, Problems& problems) {
  std::set<std::string> seen;
  for (const std::string& name : measure_names(protocol)) {
    if (!seen.insert(name).second)
      problems.add(
          "two measures would be named {}; rename it in hrv.bands, dfa.ranges, beats.keep or derived",
          quote(name));
  }
  if (!protocol.derived.empty()) check_formulas(protocol, problems);
}

void check_study(const Protocol& protocol, const StudyPlan& plan, Problems& problems) {
  check_measure_names(protocol, problems);
  const auto has_markers = [&](const SubjectPlan& subject) {
    return protocol.beats.split_by.empty() &&
           may_have_own_events(protocol, protocol.folder / subject.recordings.front().beats);
  };
  if (!protocol.subjects.events && !wanted_codes(protocol).empty() &&
      std::none_of(plan.subjects.begin(), plan.subjects.end(), has_markers)) {
    for (const EpochSettings& epoch : protocol.epochs)
      if (needs_events(epoch)) problems.add("epoch {} needs events; set subjects.events", quote(epoch.name));
    for (const PcrSettings& pcr : protocol.pcr)
      problems.add("pcr {} needs events; set subjects.events", quote(pcr.name));
  }
  for (const TableKind& kind : table_kinds()) {
    if (protocol.output.tables && contains(*protocol.output.tables, kind.name) &&
        !kind.is_called_for(protocol))
      problems.add(
          "output.tables lists {}, which these settings do not make; turn its stage on, or take it out",
          quote(kind.name));
  }
  for (const TestSettings& test : one_for_each_measure(protocol.statistics))
    check_test(protocol, plan, test, problems);
}

}  // namespace kardia
