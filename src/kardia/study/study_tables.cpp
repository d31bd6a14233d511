#include "kardia/study/study_tables.hpp"

#include <set>

#include "kardia/output/atomic_file.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/output/wide.hpp"
#include "kardia/protocol/summaries.hpp"
#include "kardia/report/report.hpp"
#include "kardia/report/workbook.hpp"
#include "kardia/store/stored_result.hpp"
#include "kardia/system/log.hpp"

namespace kardia {
namespace {

// The covariates join the trials only here, so that a corrected age computes nobody again.
class TrialsFile {
 public:
  TrialsFile(const Path& file, const Manifest& manifest)
      : file_(file),
        covariates_(manifest.covariates),
        columns_(trial_columns(manifest.protocol, manifest.factors)) {
    columns_.insert(columns_.end() - 1, covariates_.names.begin(), covariates_.names.end());
    file_.write(csv_header(columns_));
  }

  void add(const SubjectResult& result) {
    const Table& stored = result.tables.at(trials_table);
    const std::size_t note = stored.columns().size() - 1;
    const auto known = covariates_.by_subject.find(result.id);
    Table rows(columns_);
    for (std::size_t row = 0; row < stored.rows(); ++row) {
      for (std::size_t column = 0; column < note; ++column) rows.add_cell_of(stored, row, column);
      for (std::size_t i = 0; i < covariates_.names.size(); ++i)
        rows.add(known == covariates_.by_subject.end() ? no_value : known->second[i]);
      rows.add_cell_of(stored, row, note);
    }
    file_.write(csv_rows(rows));
  }

  void commit() { file_.commit(); }

 private:
  AtomicFile file_;
  const Covariates& covariates_;
  Strings columns_;
};

// The CSV files of the whole study.
class StudyTables {
 public:
  StudyTables(const Path& folder, const Manifest& manifest) : folder_(folder) {
    const auto start = [&](const std::string& name) {
      tidy_.try_emplace(name, folder / (name + ".csv"))
          .first->second.write(csv_header(table_columns(name, manifest.factors)));
    };
    start(quality_table);
    if (manifest.has_trials()) {
      make_folders(folder / "wide");
      trials_.emplace(folder / "wide" / "trials.csv", manifest);
    }
    if (manifest.has_flags) start(flags_table);
    for (const std::string& name : tables_called_for(manifest.protocol)) {
      start(name);
      if (table_kind(name).is_widened) wide_.try_emplace(name, manifest.factors, manifest.within_factors);
    }
  }

  void add(const StoredPart& part) {
    for (auto& [name, file] : tidy_) file.write(part.csv.at(name));
    for (auto& [name, table] : wide_) table.add(part.result.tables.at(name));
    if (trials_) trials_->add(part.result);
  }

  void commit(const StudySummary& summary, const Protocol& protocol) {
    if (tidy_.contains(flags_table)) tidy_.at(flags_table).write(csv_rows(summary.flags));
    for (auto& [name, file] : tidy_) file.commit();
    if (trials_) trials_->commit();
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
                                               .tables("tables", summary.averages)
                                               .close() +
                                           "\n");
    if (!protocol.statistics.empty())
      write_file(folder_ / "statistics.csv", table_as_csv(summary.statistics.table));
  }

 private:
  Path folder_;
  std::map<std::string, AtomicFile> tidy_;
  std::map<std::string, WideTable> wide_;
  std::optional<TrialsFile> trials_;
};

}  // namespace

bool write_study(ResultFolder& folder, const std::function<void(const TakeResult&)>& give_results) {
  const Manifest& manifest = folder.manifest();
  const Protocol& protocol = manifest.protocol;
  StudyTables tables(folder.path(), manifest);
  Summariser summariser(protocol, manifest.factors, manifest.absences, manifest.covariates);
  std::optional<Workbook> workbook;
  if (protocol.output.workbook) workbook.emplace();
  std::optional<Report> report;
  if (protocol.output.report) report.emplace(manifest, Strings{});
  std::vector<InputFile> inputs;
  // The subject table and the edits come first, and are no one subject's inputs.
  for (const InputFile& input : manifest.inputs)
    if (inputs.size() < manifest.edit_files.size() + (protocol.subjects.table ? 1 : 0))
      inputs.push_back(input);
  std::set<std::string> listed;
  Strings failed;
  std::set<std::string> given;
  give_results([&](const StoredPart& part) {
    given.insert(part.result.id);
    tables.add(part);
    summariser.add(part.result.tables);
    if (workbook) workbook->add(part.result.tables);
    if (report) report->add(part.result);
    for (const InputFile& own : part.result.inputs) {
      const auto table = own.shared_table();
      if (!listed.insert(table.value_or(own.file)).second) continue;
      const auto whole = std::find_if(manifest.inputs.begin(), manifest.inputs.end(),
                                      [&](const InputFile& input) { return input.file == table; });
      inputs.push_back(table && whole != manifest.inputs.end() ? *whole : own);
    }
    if (!part.result.errors.empty()) failed.push_back(part.result.id);
  });
  Strings missing;
  for (const SubjectEntry& subject : manifest.subjects)
    if (!given.contains(subject.id)) missing.push_back(subject.id);
  if (!missing.empty()) folder.withdraw_tables();
  const StudySummary summary = summariser.finish();
  tables.commit(summary, protocol);
  if (workbook) workbook->write(folder.path() / "results.xlsx", summary);
  if (report) report->write(folder.path() / "report.html", summary);
  for (const std::string& line : summary.flag_lines) log_warning(line);
  if (!missing.empty())
    log_warning(fmt::format(
        "the tables lack {} of {} subjects, so run.json calls the study incomplete; run it "
        "without --subject for all, and give one subject other settings in \"overrides\", not by --set",
        missing.size(), manifest.subjects.size()));
  for (const std::string& warning : summary.statistics.warnings) log_warning(warning);
  // With subjects still to come, a test may well lack its levels.
  for (const std::string& error : summary.statistics.errors)
    (missing.empty() ? log_error : log_warning)(error);
  const bool is_sound = failed.empty() && (summary.statistics.errors.empty() || !missing.empty());
  folder.finish(std::move(inputs), std::move(failed), std::move(missing));
  return is_sound;
}

}  // namespace kardia
