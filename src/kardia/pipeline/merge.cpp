// Streams the stored results, a few subjects at a time, into everything that describes the whole study.
#include <set>

#include "kardia/core/error.hpp"
#include "kardia/core/log.hpp"
#include "kardia/core/parallel.hpp"
#include "kardia/output/atomic_file.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/output/report.hpp"
#include "kardia/output/wide.hpp"
#include "kardia/output/workbook.hpp"
#include "kardia/pipeline/stored_result.hpp"
#include "kardia/pipeline/study.hpp"
#include "kardia/pipeline/summary.hpp"
#include "kardia/pipeline/table_kinds.hpp"

namespace kardia {
namespace {

struct Part {
  SubjectResult result;
  std::map<std::string, std::string> csv;
};

bool has_its_tables(const SubjectResult& result, const Manifest& manifest) {
  const auto has = [&](const std::string& name, const Strings& columns) {
    return result.tables.contains(name) && result.tables.at(name).columns() == columns;
  };
  const Strings names = tables_called_for(manifest.protocol);
  return has(quality_table, quality_columns(manifest.factors)) && result.tables.size() == names.size() + 1 &&
         std::all_of(names.begin(), names.end(), [&](const std::string& name) {
           return has(name, table_kind(name).columns(manifest.factors));
         });
}

template <class Consume>
void for_each_result(const ResultFolder& folder, const std::vector<bool>& current, bool with_csv,
                     const Consume& consume) {
  const Manifest& manifest = folder.manifest();
  const auto load = [&](std::size_t i) {
    Part part;
    if (!current[i]) return part;
    auto result = folder.load(manifest.subjects[i]);
    if (!result || result->recipe != manifest.subjects[i].recipe || !has_its_tables(*result, manifest)) {
      fail("the result of subject {} in {} is missing or damaged; run it again with --force",
           quote(manifest.subjects[i].id), folder.path().native());
    }
    part.result = std::move(*result);
    if (with_csv)
      for (const auto& [name, table] : part.result.tables) part.csv[name] = csv_rows(table);
    return part;
  };
  // Windows and trials make results large, so fewer of those are held at once.
  const std::size_t batch =
      thread_count() * (manifest.protocol.windows || !manifest.protocol.pcr.empty() ? 1 : 16);
  parallel_in_order(current.size(), batch, load, [&](std::size_t i, const Part& part) {
    if (current[i]) consume(part);
  });
}

// The CSV files of the whole study.
class StudyTables {
 public:
  StudyTables(const Path& folder, const Manifest& manifest) : folder_(folder) {
    tidy_.try_emplace(quality_table, folder / "quality.csv")
        .first->second.write(csv_header(quality_columns(manifest.factors)));
    for (const std::string& name : tables_called_for(manifest.protocol)) {
      tidy_.try_emplace(name, folder / (name + ".csv"))
          .first->second.write(csv_header(table_kind(name).columns(manifest.factors)));
      if (table_kind(name).is_widened) wide_.try_emplace(name, manifest.factors, manifest.within_factors);
    }
  }

  void add(const Part& part) {
    for (auto& [name, file] : tidy_) file.write(part.csv.at(name));
    for (auto& [name, table] : wide_) table.add(part.result.tables.at(name));
  }

  void commit(const StudySummary& summary, bool has_statistics) {
    for (auto& [name, file] : tidy_) file.commit();
    for (auto& [name, table] : wide_) {
      make_folders(folder_ / "wide");
      table.write(folder_ / "wide" / (name + ".csv"));
    }
    const Path averages = folder_ / "grand_average";
    make_folders(averages);
    for (const auto& [name, table] : summary.averages)
      write_file(averages / (name + ".csv"), table_as_csv(table));
    write_file(averages / result_file, JsonObject(",\n")
                                               .number("format_version", format_version)
                                               .raw("tables", tables_as_json(summary.averages))
                                               .close() +
                                           "\n");
    if (has_statistics) write_file(folder_ / "statistics.csv", table_as_csv(summary.statistics.table));
  }

 private:
  Path folder_;
  std::map<std::string, AtomicFile> tidy_;
  std::map<std::string, WideTable> wide_;
};

// Why a subject's stored result cannot be merged; empty if it can.
std::string_view fault_of(const ResultFolder& folder, const SubjectEntry& subject) {
  const auto result = folder.load(subject);
  if (!result) return "has no result";
  if (result->recipe != subject.recipe) return "has results of another protocol or program version";
  const auto& pending = folder.manifest().pending;
  for (const InputFile& input : pending ? result->inputs : std::vector<InputFile>{}) {
    // The inputs may be out of reach of the machine that merges.
    const std::string now = hash_if_readable(pending->source / input.file);
    if (!now.empty() && now != input.sha256) return "has results of files that have changed since";
  }
  return {};
}

void refuse_unfinished_shards(const ResultFolder& folder) {
  const Manifest& manifest = folder.manifest();
  std::vector<std::string_view> faults(manifest.subjects.size());
  parallel_for(faults.size(), [&](std::size_t i) { faults[i] = fault_of(folder, manifest.subjects[i]); });
  const std::size_t shards = manifest.pending ? manifest.pending->shards : 1;
  std::map<std::pair<std::size_t, std::string_view>, Strings> unfinished;
  for (std::size_t i = 0; i < faults.size(); ++i)
    if (!faults[i].empty()) unfinished[{i % shards + 1, faults[i]}].push_back(manifest.subjects[i].id);
  Strings lines;
  for (const auto& [fault, ids] : unfinished) {
    lines.push_back(fmt::format("{}: {} {} for subject(s) {}; run it with the study's protocol, then merge",
                                folder.path().native(),
                                shards > 1 ? fmt::format("shard {}/{}", fault.first, shards) : "the run",
                                fault.second, quote_list(ids)));
  }
  if (!lines.empty()) throw Error(join(lines, "\n"));
}

}  // namespace

bool write_study(ResultFolder& folder, const std::vector<bool>& current) {
  const Manifest& manifest = folder.manifest();
  const Protocol& protocol = manifest.protocol;
  StudyTables tables(folder.path(), manifest);
  Summariser summariser(protocol, manifest.factors);
  std::optional<Workbook> workbook;
  if (protocol.output.workbook) workbook.emplace();
  std::optional<Report> report;
  if (protocol.output.report) report.emplace(manifest, Strings{});
  std::vector<InputFile> inputs;
  // The subject table comes first, and is no one subject's input.
  if (protocol.subjects.table && !manifest.inputs.empty()) inputs.push_back(manifest.inputs.front());
  std::set<std::string> listed;
  Strings failed;
  for_each_result(folder, current, true, [&](const Part& part) {
    tables.add(part);
    summariser.add(part.result.tables);
    if (workbook) workbook->add(part.result.tables);
    if (report) report->add(part.result);
    for (const InputFile& input : part.result.inputs)
      if (listed.insert(input.file).second) inputs.push_back(input);
    if (!part.result.errors.empty()) failed.push_back(part.result.id);
  });
  const StudySummary summary = summariser.finish();
  tables.commit(summary, !protocol.statistics.empty());
  if (workbook) workbook->write(folder.path() / "results.xlsx", summary);
  if (report) report->write(folder.path() / "report.html", summary);
  Strings missing;
  for (std::size_t i = 0; i < current.size(); ++i)
    if (!current[i]) missing.push_back(manifest.subjects[i].id);
  if (!missing.empty())
    log_warning(
        fmt::format("the tables lack {} of {} subjects, so run.json calls the study incomplete; run it "
                    "without --subject for all",
                    missing.size(), current.size()));
  // With subjects still to come, a test may well lack its levels.
  for (const std::string& error : summary.statistics.errors)
    (missing.empty() ? log_error : log_warning)(error);
  const bool is_sound = failed.empty() && (summary.statistics.errors.empty() || !missing.empty());
  folder.finish(std::move(inputs), std::move(failed), std::move(missing));
  return is_sound;
}

bool merge_study(const Path& path) {
  ResultFolder folder(path);
  refuse_unfinished_shards(folder);
  const bool is_sound = write_study(folder, std::vector<bool>(folder.manifest().subjects.size(), true));
  if (!folder.manifest().failed.empty())
    log_error(fmt::format("recordings of subject(s) {} failed; quality.csv says why",
                          quote_list(folder.manifest().failed)));
  log_note(fmt::format("{} subject(s) merged; the results are in {}", folder.manifest().subjects.size(),
                       path.native()));
  return is_sound;
}

bool report_study(const Path& path, const Strings& subjects) {
  const ResultFolder folder(path);
  const Manifest& manifest = folder.manifest();
  if (manifest.pending)
    fail("{} holds an unfinished run; finish it, or merge its shards, first", path.native());
  std::vector<bool> current(manifest.subjects.size(), true);
  const std::set<std::string> missing(manifest.missing.begin(), manifest.missing.end());
  for (std::size_t i = 0; i < current.size(); ++i) current[i] = !missing.contains(manifest.subjects[i].id);
  for (const std::size_t i : find_subjects(manifest, subjects)) {
    if (!current[i])
      fail<UsageError>("subject {} has no result yet; run it first", quote(manifest.subjects[i].id));
  }
  folder.claim_report();
  Summariser summariser(manifest.protocol, manifest.factors);
  Report report(manifest, subjects);
  for_each_result(folder, current, false, [&](const Part& part) {
    summariser.add(part.result.tables);
    report.add(part.result);
  });
  report.write(path / "report.html", summariser.finish());
  log_note(fmt::format("wrote {}", (path / "report.html").native()));
  return true;
}

}  // namespace kardia
