// Brings each subject's stored result up to date.
#include <atomic>
#include <chrono>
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
  std::size_t index;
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
    const std::size_t size = group_size();
    parallel_for((chosen_.size() + size - 1) / size, [&](std::size_t group) {
      const auto rest = std::span(chosen_).subspan(group * size);
      update_group(rest.first(std::min(size, rest.size())), progress);
    });
  }

  // Each result goes on to the study's tables as it is, without being read back.
  void update_study(const TakeResult& take) {
    const std::size_t subjects = plan_.subjects.size();
    Progress progress(chosen_.size());
    const std::size_t size = group_size();
    const auto produce = [&](std::size_t group) {
      return update_group(column_range(group * size, std::min(subjects, (group + 1) * size)), progress);
    };
    parallel_in_order((subjects + size - 1) / size, results_in_flight(job_.protocol) / size, produce,
                      [&](std::size_t, const std::vector<Update>& updates) {
                        for (const Update& update : updates) take(update.part);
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
    return {.index = index,
            .part = with_csv(std::move(*result)),
            .is_reused = is_reused,
            .rewrite = is_changed || force_ ? Rewrite::all : Rewrite::changed};
  }

  void store(const Update& update) {
    const SubjectEntry& entry = folder_.manifest().subjects[update.index];
    folder_.store(entry, update.part, update.rewrite);
    ++(update.is_reused ? reused_ : computed_);
    failed_ += update.part.result.errors.size();
    log_detail(
        fmt::format("subject {} {}", quote(entry.id), update.is_reused ? "is up to date" : "was computed"));
    messages_.add(update.part.result);
  }

  // Small enough for the threads to end together, and for each to have two groups in flight.
  std::size_t group_size() const {
    return std::clamp<std::size_t>(chosen_.size() / thread_count() / 64, 1,
                                   results_in_flight(job_.protocol) / thread_count() / 2);
  }

  // Quick subjects are stored several at a time, since the work of writing files pushes the analysis out of
  // the processor's caches. A subject that is not chosen gives its stored result, if that is current.
  std::vector<Update> update_group(std::span<const std::size_t> indices, Progress& progress) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds most_unstored_work{5};
    std::vector<Update> updates;
    updates.reserve(indices.size());
    std::vector<const Update*> unstored;
    Clock::time_point stored_at = Clock::now();
    for (const std::size_t index : indices) {
      if (is_chosen_[index])
        unstored.push_back(&updates.emplace_back(compute(index)));
      else if (auto stored = current_result(index))
        updates.push_back({.index = index, .part = with_csv(std::move(*stored))});
      if (index != indices.back() && Clock::now() - stored_at < most_unstored_work) continue;
      for (const Update* update : std::exchange(unstored, {})) {
        store(*update);
        progress.advance();
      }
      stored_at = Clock::now();
    }
    return updates;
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
                  options.output.native()));
  return is_sound;
}

}  // namespace kardia
