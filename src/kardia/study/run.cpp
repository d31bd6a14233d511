// Brings each subject's stored result up to date.
#include <atomic>

#include "kardia/core/error.hpp"
#include "kardia/core/log.hpp"
#include "kardia/core/parallel.hpp"
#include "kardia/input/input_file.hpp"
#include "kardia/output/atomic_file.hpp"
#include "kardia/output/depfile.hpp"
#include "kardia/store/stored_result.hpp"
#include "kardia/study/messages.hpp"
#include "kardia/study/study.hpp"
#include "kardia/study/study_tables.hpp"

namespace kardia {
namespace {

class Run {
 public:
  Run(const Protocol& protocol, const StudyPlan& plan, ResultFolder& folder, bool force)
      : plan_(plan),
        folder_(folder),
        job_{protocol, plan.factors, tables_called_for(protocol)},
        force_(force) {}

  std::optional<SubjectResult> current_result(std::size_t index) const {
    const SubjectEntry& entry = folder_.manifest().subjects[index];
    auto stored = folder_.load(entry);
    if (stored && (stored->recipe != entry.recipe ||
                   stored->inputs != hash_inputs(plan_.subjects[index], job_.protocol.folder)))
      stored.reset();
    return stored;
  }

  void update(std::size_t index) {
    const SubjectEntry& entry = folder_.manifest().subjects[index];
    std::optional<SubjectResult> result = current_result(index);
    // A failure may have had a passing cause, so it is always tried again.
    const bool is_reused = result && result->errors.empty() && !force_;
    bool is_changed = false;
    if (!is_reused) {
      if (!result) folder_.withdraw_tables();
      const std::string before = result ? sha256(result_as_json(*result)) : "";
      result.reset();
      result = analyse_subject(plan_.subjects[index], job_);
      result->recipe = entry.recipe;
      is_changed = before.empty() || before != sha256(result_as_json(*result));
      if (is_changed) folder_.withdraw_tables();
    }
    folder_.store(entry, *result, is_changed || force_ ? Rewrite::all : Rewrite::changed);
    ++(is_reused ? reused_ : computed_);
    failed_ += result->errors.size();
    log_detail(fmt::format("subject {} {}", quote(entry.id), is_reused ? "is up to date" : "was computed"));
    messages_.add(*result);
  }

  void finish_log() { messages_.finish(); }
  bool has_failures() const { return failed_ > 0; }
  std::string summary() const {
    return fmt::format("{} subject(s) computed, {} up to date{}", computed_.load(), reused_.load(),
                       failed_ > 0 ? fmt::format(", {} recording(s) failed", failed_.load()) : "");
  }

 private:
  const StudyPlan& plan_;
  ResultFolder& folder_;
  SubjectJob job_;
  bool force_;
  MessageLog messages_;
  std::atomic<std::size_t> computed_ = 0, reused_ = 0, failed_ = 0;
};

// With the folders that hold the beats, so that a new subject's file is noticed.
std::vector<Path> dependencies(const Protocol& protocol, const StudyPlan& plan, const RunOptions& options) {
  std::vector<Path> files{options.protocol_file};
  if (protocol.subjects.table) files.push_back(protocol.folder / *protocol.subjects.table);
  for (const SubjectPlan& subject : plan.subjects) {
    for (const RecordingPlan& recording : subject.recordings) {
      for (const std::string& file : {recording.beats, recording.events.value_or(recording.beats)}) {
        files.push_back(protocol.folder / file);
        for (const Path& companion : companion_files(protocol.folder / file)) files.push_back(companion);
      }
    }
  }
  for (const std::string& file : plan.edit_files) files.push_back(protocol.folder / file);
  Strings patterns = protocol.subjects.beats;
  if (protocol.subjects.edits) patterns.push_back(*protocol.subjects.edits);
  for (const std::string& pattern : patterns)
    for (const Path& folder : watched_folders(protocol.folder, pattern)) files.push_back(folder);
  return files;
}

}  // namespace

bool run_study(const Protocol& protocol, const RunOptions& options) {
  const StudyPlan plan = plan_study(protocol);
  for (const std::string& warning : plan.warnings) log_warning(warning);
  Manifest study = describe_study(protocol, plan);
  std::vector<std::size_t> chosen = options.subjects.empty() ? column_range(0, plan.subjects.size())
                                                             : find_subjects(study, options.subjects);
  const Shard shard = options.shard.value_or(Shard{});
  std::erase_if(chosen, [&](std::size_t index) { return index % shard.count != shard.index; });

  ResultFolder folder(
      options.output, std::move(study),
      {.shards = shard.count, .source = std::filesystem::absolute(protocol.folder / ".").lexically_normal()},
      options.shard ? Access::shared : Access::exclusive);
  Run run(protocol, plan, folder, options.force);
  {
    Progress progress(chosen.size());
    parallel_for(chosen.size(), [&](std::size_t i) {
      run.update(chosen[i]);
      progress.advance();
    });
  }
  run.finish_log();
  bool is_sound = !run.has_failures();
  if (!options.shard) {
    std::vector<bool> current(plan.subjects.size());
    for (const std::size_t index : chosen) current[index] = true;
    for (std::size_t index = 0; index < current.size(); ++index)
      current[index] = current[index] || run.current_result(index);
    if (std::find(current.begin(), current.end(), false) != current.end()) folder.withdraw_tables();
    is_sound = write_study(folder, current) && is_sound;
  }
  if (options.depfile)
    write_depfile(*options.depfile, options.output / "run.json", dependencies(protocol, plan, options),
                  is_sound);
  log_note(
      fmt::format("{}; {} {}", run.summary(),
                  options.shard ? "when all shards are done, run: kardia-cli merge" : "the results are in",
                  options.output.native()));
  return is_sound;
}

}  // namespace kardia
