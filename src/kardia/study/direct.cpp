#include "kardia/study/direct.hpp"

#include <utility>

#include "kardia/analysis/subject.hpp"
#include "kardia/core/log.hpp"
#include "kardia/core/parallel.hpp"
#include "kardia/decode/encoding.hpp"
#include "kardia/decode/tidy_table.hpp"
#include "kardia/output/atomic_file.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/stats/statistics.hpp"

namespace kardia {
namespace {

std::vector<SubjectPlan> plan_files(const Strings& files, const Protocol& protocol, bool with_events) {
  Problems problems;
  check_measure_names(protocol, problems);
  const Strings placeholders = placeholders_of(protocol.subjects.events.value_or(""));
  if (with_events &&
      (!protocol.subjects.events || (!placeholders.empty() && placeholders != Strings{"subject"}))) {
    problems.add(
        "these settings need events; set subjects.events to a file, or to a pattern with {{subject}} alone");
  }
  std::vector<SubjectPlan> subjects;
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
    subjects.push_back({as_utf8(id), {recording}});
  }
  problems.refuse_if_any();
  return subjects;
}

std::size_t batch_size() { return thread_count() == 1 ? 1 : 32 * thread_count(); }

}  // namespace

bool analyse_files(const Strings& files, Protocol protocol, const std::string& table, OutputFormat format) {
  const bool as_json = format == OutputFormat::json;
  const bool is_quality = table == quality_table;
  if (!is_quality && table != "measures" && !table_kind(table).is_called_for(protocol))
    fail<UsageError>("these settings make no table {}; turn its stage on with --set or --protocol",
                     quote(table));
  const bool with_events =
      table.starts_with("pcr") || std::any_of(protocol.epochs.begin(), protocol.epochs.end(), needs_events);
  const std::vector<SubjectPlan> subjects = plan_files(files, protocol, with_events);
  protocol.folder.clear();
  const Strings factors;
  const SubjectJob job{.protocol = protocol,
                       .factors = factors,
                       .tables = is_quality ? Strings{} : Strings{table},
                       .is_stored = false};
  std::string out =
      as_json ? "[" : csv_header(is_quality ? quality_columns({}) : table_kind(table).columns({}));
  bool is_sound = true;
  bool has_rows = false;
  const auto analyse = [&](std::size_t i) {
    SubjectResult result = analyse_subject(subjects[i], job);
    const Table& rows = result.tables.at(table);
    std::string text = as_json ? join(rows_as_json(rows), ",\n") : csv_rows(rows);
    result.tables.clear();
    return std::pair(std::move(result), std::move(text));
  };
  parallel_in_order(subjects.size(), batch_size(), analyse, [&](std::size_t, const auto& analysed) {
    log_messages(analysed.first);
    is_sound = is_sound && analysed.first.errors.empty();
    if (as_json && !analysed.second.empty()) out += std::exchange(has_rows, true) ? ",\n" : "\n";
    out += analysed.second;
    if (out.size() > 1U << 16U) print(std::exchange(out, {}));
  });
  print(as_json ? out + "\n]\n" : out);
  return is_sound;
}

bool check_inputs(const Protocol& protocol) {
  const StudyPlan plan = plan_study(protocol);
  for (const std::string& warning : plan.warnings) log_warning(warning);
  // Phasic responses are cheap, and show which codes are absent.
  const SubjectJob job{.protocol = protocol,
                       .factors = plan.factors,
                       .tables = protocol.pcr.empty() ? Strings{} : Strings{"pcr"},
                       .is_stored = false};
  std::size_t failed = 0;
  print(csv_header(quality_columns(plan.factors)));
  parallel_in_order(
      plan.subjects.size(), batch_size(),
      [&](std::size_t i) { return analyse_subject(plan.subjects[i], job); },
      [&](std::size_t, const SubjectResult& result) {
        log_messages(result);
        failed += result.errors.size();
        print(csv_rows(result.tables.at(quality_table)));
      });
  Strings conditions;
  for (const EpochSettings& epoch : protocol.epochs) conditions.push_back(epoch.name);
  log_note(
      fmt::format("a run would take {} subject(s) through the epochs {}, into the tables {}, with {} "
                  "test(s); {} recording(s) would fail",
                  plan.subjects.size(), quote_list(conditions), quote_list(tables_called_for(protocol)),
                  protocol.statistics.size(), failed));
  return failed == 0;
}

bool test_table(const Path& file, const std::vector<TestSettings>& tests) {
  if (tests.empty()) fail<UsageError>("there is no test to run; list them under \"statistics\"");
  const Table table = naming_file(file.native(), [&] {
    Sheet sheet = read_headed_sheet(read_file(file));
    const std::vector<std::size_t> subject = subject_columns(sheet);
    if (subject.size() == 1) sheet.headings[subject.front()].text = "subject";
    Table read = to_table(sheet, {"value"});
    read.column("value");
    return read;
  });
  StatisticsRun run(tests);
  run.add(table, std::nullopt);
  const StatisticsResult result = run.finish();
  if (!result.errors.empty()) throw UsageError(join(result.errors, "\n"));
  print(table_as_csv(result.table));
  return true;
}

}  // namespace kardia
