// Brings each subject's stored result up to date.
#include <atomic>
#include <utility>

#include "kardia/input/input_file.hpp"
#include "kardia/output/atomic_file.hpp"
#include "kardia/output/depfile.hpp"
#include "kardia/store/stored_result.hpp"
#include "kardia/study/messages.hpp"
#include "kardia/study/stored_results.hpp"
#include "kardia/study/study.hpp"
#include "kardia/study/study_tables.hpp"
#include "kardia/system/log.hpp"
#include "kardia/system/parallel.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

struct Update {
  StoredPart part;
  bool is_reused = true;
  Rewrite rewrite = Rewrite::changed;
};

class Run {
 public:
  Run(const Protocol& protocol, const StudyPlan& plan, Indices chosen, ResultFolder& folder, bool force)
      : plan_(plan),
        chosen_(std::move(chosen)),
        is_chosen_(plan.subjects.size()),
        folder_(folder),
        job_{.protocol = protocol,
             .factors = plan.factors,
             .tables = tables_called_for(protocol),
             .has_views = stores_views(protocol)},
        force_(force) {
    for (const std::size_t index : chosen_) is_chosen_[index] = true;
  }

  void update_shard() {
    Progress progress(chosen_.size());
    parallel_for(chosen_.size(), [&](std::size_t i) { update(chosen_[i], progress); });
  }

  // Each result goes on to the study's tables as it is, without being read back.
  void update_study(const TakeResult& take) {
    Progress progress(chosen_.size());
    parallel_in_order(
        plan_.subjects.size(), results_in_flight(job_.protocol),
        [&](std::size_t i) { return update(i, progress); },
        [&](std::size_t, const std::optional<StoredPart>& part) {
          if (part) take(*part);
        });
  }

  void finish_log() { messages_.finish(); }
  bool has_failures() const { return failed_ > 0; }
  std::string summary() const {
    return fmt::format("{} subject(s) computed, {} up to date{}", computed_.load(), reused_.load(),
                       failed_ > 0 ? fmt::format(", {} recording(s) failed", failed_.load()) : "");
  }

 private:
  std::optional<SubjectResult> current_result(std::size_t index) const {
    const SubjectEntry& entry = folder_.manifest().subjects[index];
    auto stored = folder_.load(entry);
    if (stored && (stored->recipe != entry.recipe || !has_its_tables(*stored, folder_.manifest()) ||
                   stored->inputs != hash_inputs(plan_.subjects[index], job_.protocol.folder)))
      stored.reset();
    return stored;
  }

  Update compute(std::size_t index) {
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
    return {.part = with_csv(std::move(*result)),
            .is_reused = is_reused,
            .rewrite = is_changed || force_ ? Rewrite::all : Rewrite::changed};
  }

  // A subject that is not chosen gives its stored result, if that is current.
  std::optional<StoredPart> update(std::size_t index, Progress& progress) {
    if (!is_chosen_[index]) {
      auto stored = current_result(index);
      return stored ? std::optional(with_csv(std::move(*stored))) : std::nullopt;
    }
    const SubjectEntry& entry = folder_.manifest().subjects[index];
    Update update = compute(index);
    folder_.store(entry, update.part, update.rewrite);
    ++(update.is_reused ? reused_ : computed_);
    failed_ += update.part.result.errors.size();
    log_detail(
        fmt::format("subject {} {}", quote(entry.id), update.is_reused ? "is up to date" : "was computed"));
    messages_.add(update.part.result);
    progress.advance();
    return std::move(update.part);
  }

  const StudyPlan& plan_;
  Indices chosen_;
  std::vector<bool> is_chosen_;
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
      Strings own{recording.events.value_or(recording.beats)};
      for (const FilePart& part : recording.files()) own.insert(own.end() - 1, part.file);
      for (const std::string& file : own) {
        files.push_back(protocol.folder / file);
        if (contains(plan.split_files, as_utf8(file))) continue;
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
  Run run(protocol, plan, std::move(chosen), folder, options.force);
  bool is_sound = true;
  if (options.shard) {
    run.update_shard();
    run.finish_log();
  } else {
    is_sound = write_study(folder, [&](const TakeResult& take) {
      run.update_study(take);
      run.finish_log();
    });
  }
  is_sound = is_sound && !run.has_failures();
  if (options.depfile)
    write_depfile(*options.depfile, options.output / "run.json", dependencies(protocol, plan, options),
                  is_sound);
  log_note(
      fmt::format("{}; {} {}", run.summary(),
                  options.shard ? "when all shards are done, run: kardia-cli merge" : "the results are in",
                  path_text(options.output)));
  return is_sound;
}

}  // namespace kardia
