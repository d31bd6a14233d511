#include "kardia/study/direct.hpp"

#include <utility>

#include "kardia/analysis/study_flags.hpp"
#include "kardia/analysis/subject.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/protocol/corrections.hpp"
#include "kardia/protocol/design_table.hpp"
#include "kardia/protocol/measures.hpp"
#include "kardia/protocol/summaries.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/stats/statistics.hpp"
#include "kardia/study/messages.hpp"
#include "kardia/system/log.hpp"
#include "kardia/system/parallel.hpp"
#include "kardia/system/process.hpp"

namespace kardia {
namespace {

std::vector<SubjectPlan> plan_files(const Strings& files, const Protocol& protocol, bool with_events) {
  Problems problems;
  check_measure_names(protocol, problems);
  check_summaries(protocol, /*factors=*/{}, problems);
  const Strings placeholders = placeholders_of(protocol.subjects.events.value_or(""));
  const auto has_markers = [&](const std::string& file) { return may_have_own_events(protocol, file); };
  if (with_events && ((!protocol.subjects.events && std::none_of(files.begin(), files.end(), has_markers)) ||
                      (!placeholders.empty() && placeholders != Strings{"subject"}))) {
    problems.add(
        "these settings need events; set subjects.events to a file, or to a pattern with {{subject}} alone");
  }
  if (!protocol.beats.split_by.empty() || !protocol.events.split_by.empty())
    problems.add(
        "split_by makes a study of one table, so it needs \"run\"; here, pick one recording's rows with "
        "beats.where or events.where");
  StudyPlan plan;
  std::map<std::string, std::string> file_of_id;
  for (const std::string& file : files) {
    const std::string id = file == "-" ? "stdin" : stem_of(file);
    const auto [twin, is_new] = file_of_id.try_emplace(id, file);
    if (!is_new)
      problems.add(
          "{} and {} would both be subject {}; rename one, or use \"run\" with a placeholder for the folder",
          twin->second, file, quote(id));
    RecordingPlan recording{.beats = file};
    if (with_events) find_events(protocol, {{"subject", id}}, recording);
    if (recording.events) recording.events = protocol.folder / *recording.events;
    plan.subjects.push_back({as_utf8(id), {recording}});
  }
  add_corrections(protocol, PlanReach::some_files, plan, problems);
  problems.refuse_if_any();
  return std::move(plan.subjects);
}

// The further measures are the costly ones, so a check does without them unless a test may need one.
Protocol without_untested_measures(const Protocol& protocol) {
  Protocol lean = protocol;
  if (lean.hrv) lean.hrv->switches.clear();
  if (lean.dfa) lean.dfa->switches.clear();
  const Strings all = measure_names(protocol);
  const Strings kept = measure_names(lean);
  for (const TestSettings& test : one_for_each_measure(protocol.statistics)) {
    Strings needed = further_variables(test);
    for (const auto& [name, formula] : protocol.derived)
      needed.insert(needed.end(), formula.names().begin(), formula.names().end());
    for (const auto& [column, levels] : requested_levels(test))
      if (column == "measure")
        needed.insert(needed.end(), levels.empty() ? all.begin() : levels.begin(),
                      levels.empty() ? all.end() : levels.end());
    const auto is_lost = [&](const std::string& name) {
      return contains(all, name) && !contains(kept, name);
    };
    if (!table_kind(test.table).is_called_for(lean) || std::any_of(needed.begin(), needed.end(), is_lost))
      return protocol;
  }
  return lean;
}

std::size_t batch_size() { return thread_count() == 1 ? 1 : 32 * thread_count(); }

}  // namespace

bool analyse_files(const Strings& files, Protocol protocol, const std::string& table, OutputFormat format) {
  const bool as_json = format == OutputFormat::json;
  const bool is_always_made = table == quality_table || table == flags_table;
  if (!is_always_made && table != "measures" && !table_kind(table).is_called_for(protocol))
    fail<UsageError>("these settings make no table {}; turn its stage on with --set or --protocol",
                     quote(table));
  const bool with_events = table.starts_with("pcr") || (table == flags_table && !protocol.pcr.empty()) ||
                           std::any_of(protocol.epochs.begin(), protocol.epochs.end(), needs_events);
  const std::vector<SubjectPlan> subjects = plan_files(files, protocol, with_events);
  protocol.folder.clear();
  const Strings factors;
  const SubjectJob job{.protocol = protocol,
                       .factors = factors,
                       .tables = is_always_made ? Strings{} : Strings{table},
                       .is_stored = false};
  std::string out = as_json ? "[" : csv_header(table_columns(table, factors));
  bool is_sound = true;
  bool has_rows = false;
  const auto as_text = [&](const Table& rows) {
    return as_json ? join(rows_as_json(rows), ",\n") : csv_rows(rows);
  };
  const auto append = [&](const std::string& text) {
    if (as_json && !text.empty()) out += std::exchange(has_rows, true) ? ",\n" : "\n";
    out += text;
    if (out.size() > 1U << 16U) print(std::exchange(out, {}));
  };
  const auto analyse = [&](std::size_t i) {
    SubjectResult result = analyse_subject(subjects[i], job);
    std::string text = as_text(result.tables.at(table));
    if (!is_always_made) result.tables.erase(table);
    return std::pair(std::move(result), std::move(text));
  };
  MessageLog messages;
  StudyFlags flags(factors, /*absences=*/{});
  parallel_in_order(subjects.size(), batch_size(), analyse, [&](std::size_t, const auto& analysed) {
    messages.add(analysed.first);
    flags.add(analysed.first.tables);
    is_sound = is_sound && analysed.first.errors.empty();
    append(analysed.second);
  });
  const Table across = flags.finish();
  if (table == flags_table) append(as_text(across));
  print(as_json ? out + "\n]\n" : out);
  messages.finish();
  for (const std::string& line : flags.summary()) log_warning(line);
  return is_sound;
}

bool check_inputs(const Protocol& protocol) {
  const StudyPlan plan = plan_study(protocol);
  for (const std::string& warning : plan.warnings) log_warning(warning);
  log_note(design_table(plan));
  const Protocol lean = without_untested_measures(protocol);
  // Phasic responses are cheap, and show which codes are absent.
  Strings tables = protocol.pcr.empty() ? Strings{} : Strings{"pcr"};
  for (const TestSettings& test : protocol.statistics) add_unique(tables, test.table);
  const SubjectJob job{.protocol = lean, .factors = plan.factors, .tables = tables, .is_stored = false};
  StatisticsRun tests(protocol.statistics, plan.covariates, protocol.seed);
  std::size_t failed = 0;
  MessageLog messages;
  StudyFlags flags(plan.factors, plan.absences);
  print(csv_header(table_columns(quality_table, plan.factors)));
  parallel_in_order(
      plan.subjects.size(), batch_size(),
      [&](std::size_t i) { return analyse_subject(plan.subjects[i], job); },
      [&](std::size_t, const SubjectResult& result) {
        messages.add(result);
        flags.add(result.tables);
        for (const auto& [name, table] : result.tables) tests.add(table, name);
        failed += result.errors.size();
        print(csv_rows(result.tables.at(quality_table)));
      });
  messages.finish();
  flags.finish();
  for (const std::string& line : flags.summary()) log_warning(line);
  const StatisticsResult tried = tests.finish();
  for (const std::string& warning : tried.warnings) log_warning(warning);
  for (const std::string& error : tried.errors) log_error(error);
  Strings conditions;
  for (const EpochSettings& epoch : protocol.epochs) conditions.push_back(epoch.name);
  log_note(
      fmt::format("a run would take {} subject(s) through the epochs {}, into the tables {}, with {} "
                  "test(s); {} recording(s) would fail",
                  plan.subjects.size(), quote_list(conditions), quote_list(tables_called_for(protocol)),
                  protocol.statistics.size(), failed));
  return failed == 0 && tried.errors.empty();
}

bool test_table(const Path& file, const std::vector<TestSettings>& tests, std::size_t seed) {
  if (tests.empty()) fail<UsageError>("there is no test to run; list them under \"statistics\"");
  const Table table = naming_file(path_text(file), [&] {
    Sheet sheet = read_headed_sheet(read_file(file));
    const std::vector<std::size_t> subject = subject_columns(sheet);
    if (subject.size() == 1) sheet.headings[subject.front()].text = "subject";
    Table read = to_table(sheet, {"value"});
    read.column("value");
    return read;
  });
  StatisticsRun run(tests, {}, seed);
  run.add(table, std::nullopt);
  const StatisticsResult result = run.finish();
  if (!result.errors.empty()) throw UsageError(join(result.errors, "\n"));
  for (const std::string& warning : result.warnings) log_warning(warning);
  print(table_as_csv(result.table));
  return true;
}

}  // namespace kardia
