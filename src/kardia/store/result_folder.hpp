// The output folder: who may write in it, and keeping its run.json true at every moment.
//
// A folder is in one of three states, and a kill at any point leaves it in one of them:
//   new       There is no run.json, and no file is ours.
//   pending   run.json has "pending". Subjects' results may be changing, and no table or page that they
//             outdate is there. Shards work in this state, and leave it to `merge`.
//   finished  The study's tables match the stored results, and run.json lists the inputs.
// withdraw_tables() leads to pending, and finish() to finished. A run that changes nothing stays finished.
//
// What must stay true:
// - run.json lists a file before it is written, and until it is removed. No other file is ever touched.
// - The folder is pending before any result changes, so no table outlives its results.
// - A subject's result.json is removed first and written last, so it vouches for the files beside it.
// - run.json and the study's tables are on the disk before they take their names. Subjects' files are not,
//   which would take longer than computing them: after a power cut, the next run finds and mends them.
#pragma once
#include <mutex>
#include <set>

#include "kardia/store/manifest.hpp"
#include "kardia/store/stored_result.hpp"
#include "kardia/system/folder.hpp"

namespace kardia {

// Which of a subject's files are written: those that differ from what is there, or all.
enum class Rewrite { changed, all };

class ResultFolder {
 public:
  // To merge or report on what is there.
  explicit ResultFolder(const Path& path);
  // To run `study` into. Refuses if that would overwrite someone else's file. Shards share a folder,
  // and whatever writes the study's tables has it alone.
  ResultFolder(const Path& path, Manifest study, const PendingWork& work, Access access);

  const Path& path() const { return path_; }
  const Manifest& manifest() const { return manifest_; }

  // None if there is none, or if it is damaged.
  std::optional<SubjectResult> load(const SubjectEntry& subject) const;
  void store(const SubjectEntry& subject, const StoredPart& part, Rewrite rewrite);

  // Takes the study's tables away, and says in run.json that work is pending. Call it before any result
  // changes.
  void withdraw_tables();
  // Records the outcome, once the study's tables are written.
  void finish(std::vector<InputFile> inputs, Strings failed, Strings missing);
  // Lets `report` write its page, unless someone else's is there.
  void claim_report() const;

 private:
  void adopt(const std::optional<Manifest>& previous);
  void declare_pending();
  void remove_study_files(const Strings& names) const;
  void remove_subject_files(const std::string& folder, const Strings& kept) const;

  Path path_;
  Manifest manifest_;
  PendingWork work_;
  Access access_ = Access::exclusive;
  Strings written_subject_files_, owned_subject_files_;
  bool began_empty_ = false;  // and nobody else may write here
  std::optional<FolderLock> lock_;
  std::mutex mutex_;
  bool has_withdrawn_ = false;
  std::set<std::string> tidy_folders_;  // those of subjects that were stored in this run
};

}  // namespace kardia
