// The output folder: who may write in it, and keeping its run.json true at every moment.
#pragma once
#include <mutex>

#include "kardia/pipeline/manifest.hpp"

namespace kardia {

// Shards share a folder. Whatever writes the study's tables has it alone.
enum class Access { shared, exclusive };

class ResultFolder {
 public:
  // To merge or report on what is there.
  explicit ResultFolder(const Path& path);
  // To run `study` into. Refuses if that would overwrite someone else's file.
  ResultFolder(const Path& path, Manifest study, const PendingWork& work, Access access);

  const Path& path() const { return path_; }
  const Manifest& manifest() const { return manifest_; }

  // None if there is none, or if it is damaged.
  std::optional<SubjectResult> load(const SubjectEntry& subject) const;
  // Writes the files that differ from what is there. With `afresh`, all of them.
  void store(const SubjectEntry& subject, const SubjectResult& result, bool afresh);

  // Takes the study's tables away, and says in run.json that work is pending. Call it before any result
  // changes.
  void withdraw_tables();
  // Records the outcome, once the study's tables are written.
  void finish(std::vector<InputFile> inputs, Strings failed, Strings missing);
  // Lets `report` write its page, unless someone else's is there.
  void claim_report() const;

 private:
  void lock(Access access);
  void adopt(const std::optional<Manifest>& previous);
  void declare_pending();
  void remove_study_files(const Strings& names) const;
  void remove_subject_files(const std::string& folder, const Strings& kept) const;

  Path path_;
  Manifest manifest_;
  PendingWork work_;
  Access access_ = Access::exclusive;
  Strings owned_subject_files_;
  std::optional<Descriptor> lock_;
  std::mutex mutex_;
  bool has_withdrawn_ = false;
};

}  // namespace kardia
