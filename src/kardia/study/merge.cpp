// Checks that every shard has done its part, and writes the study's tables.
#include "kardia/study/stored_results.hpp"
#include "kardia/study/study.hpp"
#include "kardia/study/study_tables.hpp"
#include "kardia/system/log.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {
namespace {

// Why a subject's stored result cannot be merged; empty if it can.
std::string_view fault_of(const ResultFolder& folder, const SubjectEntry& subject) {
  const auto result = folder.load(subject);
  if (!result) return "has no result";
  if (result->recipe != subject.recipe) return "has results of another protocol or program version";
  const auto& pending = folder.manifest().pending;
  for (const InputFile& input : pending ? result->inputs : std::vector<InputFile>{}) {
    // The inputs may be out of reach of the machine that merges.
    const std::string now = input.shared_table() ? "" : hash_if_readable(pending->source / input.file);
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
                                path_text(folder.path()),
                                shards > 1 ? fmt::format("shard {}/{}", fault.first, shards) : "the run",
                                fault.second, quote_list(ids)));
  }
  if (!lines.empty()) throw Error(join(lines, "\n"));
}

}  // namespace

bool merge_study(const Path& path) {
  ResultFolder folder(path);
  refuse_unfinished_shards(folder);
  const std::vector<bool> all(folder.manifest().subjects.size(), true);
  const bool is_sound =
      write_study(folder, [&](const TakeResult& take) { for_each_result(folder, all, Printing::csv, take); });
  if (!folder.manifest().failed.empty())
    log_error(fmt::format("recordings of subject(s) {} failed; quality.csv says why",
                          quote_list(folder.manifest().failed)));
  log_note(fmt::format("{} subject(s) merged; the results are in {}", folder.manifest().subjects.size(),
                       path_text(path)));
  return is_sound;
}

}  // namespace kardia
