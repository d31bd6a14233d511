#include "kardia/store/result_folder.hpp"

#include <set>

#include "kardia/output/atomic_file.hpp"
#include "kardia/output/csv.hpp"
#include "kardia/store/stored_result.hpp"

namespace kardia {
namespace {

constexpr const char* manifest_file = "run.json";
constexpr const char* report_file = "report.html";

// The `report` command may add a page that run.json does not list, so a page that is ours says so itself.
bool is_our_report(const Path& file) {
  constexpr std::string_view signature = R"(<meta name="generator" content="kardia-cli">)";
  const OpenFile page(file, Opening::peek);
  std::string start(512, '\0');
  return page.size() > 0 && page.read(start) > 0 && start.find(signature) != std::string::npos;
}

std::optional<Manifest> read_manifest(const Path& folder) {
  const Path file = folder / manifest_file;
  if (!is_there(file)) return std::nullopt;
  return parse_manifest(naming_file(path_text(file), [&] { return read_file(file); }), file);
}

std::set<std::string> owned_folders(const Manifest& manifest) {
  std::set<std::string> folders;
  for (const SubjectEntry& subject : manifest.subjects) folders.insert(subject.folder);
  if (manifest.pending) folders.insert(manifest.pending->retired.begin(), manifest.pending->retired.end());
  return folders;
}

// The folder and the name of each file that exists and that `study` would write, unless `owner` lists it.
// The study's own files have no folder.
using Files = std::vector<std::pair<std::string, std::string>>;
Files unlisted_files(const Path& path, const Manifest& study, const Manifest& owner) {
  Files files;
  for (const std::string& name : study.files) {
    if (!contains(owner.files, name) && is_there(path / name) &&
        !(name == report_file && is_our_report(path / name)))
      files.emplace_back("", name);
  }
  if (!is_there(path / "subjects")) return files;
  const std::set<std::string> owned = owned_folders(owner);
  for (const SubjectEntry& subject : study.subjects) {
    const Path folder = path / "subjects" / subject.folder;
    const bool is_owned = owned.contains(subject.folder);
    if (!is_owned && !is_there(folder)) continue;
    for (const std::string& name : study.subject_files) {
      if (!(is_owned && contains(owner.subject_files, name)) && is_there(folder / name))
        files.emplace_back(subject.folder, name);
    }
  }
  return files;
}

void refuse_foreign_files(const Path& path, const Manifest& study) {
  const Files suspects = unlisted_files(path, study, read_manifest(path).value_or(Manifest{}));
  if (suspects.empty()) return;
  // Another shard may have started meanwhile. It lists its files before it writes them.
  const Manifest owner = read_manifest(path).value_or(Manifest{});
  const std::set<std::string> owned = owned_folders(owner);
  for (const auto& [folder, name] : suspects) {
    if (folder.empty() ? contains(owner.files, name)
                       : owned.contains(folder) && contains(owner.subject_files, name))
      continue;
    const Path file = folder.empty() ? path / name : path / "subjects" / folder / name;
    if (is_there(file))
      fail<UsageError>(
          "{} was not written by kardia-cli, and would be overwritten; move it, or choose another folder",
          path_text(file));
  }
}

}  // namespace

ResultFolder::ResultFolder(const Path& path) : path_(path) {
  if (!is_there(path / manifest_file))
    fail<UsageError>("{} has no {}, so it holds no results; give the folder that \"run\" wrote",
                     path_text(path), manifest_file);
  lock_.emplace(path_, Access::exclusive);
  manifest_ = read_manifest(path).value();
  work_ = manifest_.pending.value_or(PendingWork{});
  owned_subject_files_ = manifest_.subject_files;
}

ResultFolder::ResultFolder(const Path& path, Manifest study, const PendingWork& work, Access access)
    : path_(path),
      manifest_(std::move(study)),
      work_(work),
      access_(access),
      written_subject_files_(subject_files(manifest_)) {
  refuse_foreign_files(path, manifest_);
  make_folders(path);
  lock_.emplace(path_, access);
  adopt(read_manifest(path));
}

void ResultFolder::adopt(const std::optional<Manifest>& previous) {
  if (previous) {
    for (const std::string& name : previous->files) add_unique(manifest_.files, name);
    for (const std::string& name : previous->subject_files) add_unique(manifest_.subject_files, name);
    std::set<std::string> retired = owned_folders(*previous);
    for (const SubjectEntry& subject : manifest_.subjects) retired.erase(subject.folder);
    work_.retired.assign(retired.begin(), retired.end());
  }
  owned_subject_files_ = manifest_.subject_files;
  began_empty_ = !previous && access_ == Access::exclusive;
  if (!previous || previous->pending || previous->subjects != manifest_.subjects) {
    withdraw_tables();
  } else if (!same_protocol(*previous, manifest_)) {
    declare_pending();
    remove_study_files({"statistics.csv", report_file, "results.xlsx"});
  }
}

void ResultFolder::declare_pending() {
  Manifest pending = manifest_;
  pending.pending = work_;

  write_file(path_ / manifest_file, manifest_as_json(pending));
  flush_folder(path_);
}

void ResultFolder::remove_study_files(const Strings& names) const {
  for (const std::string& name : names) {
    if (contains(manifest_.files, name) || (name == report_file && is_our_report(path_ / name)))
      remove_file(path_ / name);
  }
}

void ResultFolder::withdraw_tables() {
  const std::lock_guard guard(mutex_);
  if (has_withdrawn_) return;
  declare_pending();
  remove_study_files(manifest_.files);
  remove_study_files({report_file});
  has_withdrawn_ = true;
}

void ResultFolder::remove_subject_files(const std::string& folder, const Strings& kept) const {
  for (const std::string& name : owned_subject_files_)
    if (!contains(kept, name)) remove_file(path_ / "subjects" / folder / name);
  if (access_ == Access::exclusive) remove_temporaries(path_ / "subjects" / folder);
}

std::optional<SubjectResult> ResultFolder::load(const SubjectEntry& subject) const {
  if (began_empty_) return std::nullopt;
  for (const char* name : {result_file, hidden_result_file}) {
    if (!contains(owned_subject_files_, name)) continue;
    const Path file = path_ / "subjects" / subject.folder / name;
    if (!is_there(file)) continue;
    auto result = parse_result(
        naming_file(path_text(file), [&] { return read_file(file, 8 * limits::file_bytes); }), file);
    if (result) return result;
  }
  return std::nullopt;
}

void ResultFolder::store(const SubjectEntry& subject, const StoredPart& part, Rewrite rewrite) {
  const Path folder = path_ / "subjects" / subject.folder;
  const bool is_new = make_folders(folder);
  // The result goes first and comes last, so that it never vouches for tables of another.
  if (!is_new && rewrite == Rewrite::all)
    for (std::size_t i = owned_subject_files_.size(); i-- > 0;) remove_file(folder / owned_subject_files_[i]);
  for (const std::string& name : written_subject_files_) {
    const std::string table = name.substr(0, name.rfind('.'));
    const std::string bytes = name.ends_with(".csv")
                                  ? csv_header(part.result.tables.at(table).columns()) + part.csv.at(table)
                                  : result_as_json(part.result);
    if (is_new)
      write_new_file(folder, name, bytes);
    else
      AtomicFile(folder / name, Durability::cached).commit(bytes);
  }
  if (!is_new) remove_subject_files(subject.folder, written_subject_files_);
  const std::lock_guard guard(mutex_);
  tidy_folders_.insert(subject.folder);
}

void ResultFolder::finish(std::vector<InputFile> inputs, Strings failed, Strings missing) {
  const Strings files = study_files(manifest_);
  const Strings names = subject_files(manifest_);
  for (const std::string& name : manifest_.files)
    if (!contains(files, name)) remove_file(path_ / name);
  const std::set<std::string> outdated(missing.begin(), missing.end());
  for (const SubjectEntry& subject : manifest_.subjects)
    if (!outdated.contains(subject.id) && !tidy_folders_.contains(subject.folder))
      remove_subject_files(subject.folder, names);
  for (const std::string& folder : work_.retired) {
    remove_subject_files(folder, /*kept=*/{});
    remove_folder_if_empty(path_ / "subjects" / folder);
  }
  remove_temporaries(path_);

  for (const char* folder : {"grand_average", "wide"}) {
    remove_temporaries(path_ / folder);
    remove_folder_if_empty(path_ / folder);
    flush_folder(path_ / folder);
  }
  flush_folder(path_);
  manifest_.files = files;
  if (missing.empty()) manifest_.subject_files = names;
  manifest_.inputs = std::move(inputs);
  manifest_.failed = std::move(failed);
  manifest_.missing = std::move(missing);
  manifest_.pending.reset();
  write_file(path_ / manifest_file, manifest_as_json(manifest_));
  flush_folder(path_);
}

void ResultFolder::claim_report() const {
  const Path file = path_ / report_file;
  if (is_there(file) && !contains(manifest_.files, report_file) && !is_our_report(file))
    fail<UsageError>("{} was not written by kardia-cli, and would be overwritten; move it", path_text(file));
}

}  // namespace kardia
