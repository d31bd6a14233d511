#include "kardia/onboarding/findings.hpp"

#include <set>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/onboarding/bids_dataset.hpp"
#include "kardia/onboarding/survey.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {
namespace {

namespace fs = std::filesystem;

Strings list_files(const Path& folder) {
  Strings files;
  for (auto entry = fs::recursive_directory_iterator(folder); entry != fs::recursive_directory_iterator();
       ++entry) {
    const bool is_skipped = path_text(entry->path().filename()).starts_with('.') ||
                            (entry->is_directory() && fs::exists(entry->path() / "run.json"));
    if (is_skipped)
      entry.disable_recursion_pending();
    else if (entry->is_regular_file() &&
             !is_one_of(lower(path_text(entry->path().extension())),
                        {".dat", ".json", ".md", ".pdf", ".png", ".html", ".py", ".r", ".m", ".sh"}))
      files.push_back(entry->path().lexically_relative(folder));
  }
  std::sort(files.begin(), files.end(), natural_less);
  return files;
}

// A recording of several files is named by its header. One with annotations is named by those.
void drop_companions(const Path& folder, Strings& files) {
  std::set<Path> companions;
  for (const std::string& file : files) {
    const bool is_part =
        is_one_of(path_text(Path(file).extension()), {".eeg", ".vmrk"}) || companions.contains(folder / file);
    if (is_part) continue;
    for (const Path& companion : companion_files(folder / file)) companions.insert(companion);
  }
  std::erase_if(files, [&](const std::string& file) { return companions.contains(folder / file); });
}

// Empty if it is no table of subjects.
Strings subject_table_columns(const Path& file) {
  try {
    const Sheet sheet = read_headed_sheet(read_file(file));
    const auto key = subject_columns(sheet);
    std::set<std::string_view> ids;
    for (std::size_t row = 0; !key.empty() && row < sheet.rows.size(); ++row)
      ids.insert(sheet.cell(row, key[0]));
    return !key.empty() && ids.size() == sheet.rows.size() ? to_table(sheet).columns() : Strings{};
  } catch (const Error&) {
    return {};
  }
}

// Events that come a second or two apart could pass for beat times, but for their file's name.
bool is_named_for_events(const std::string& file) {
  constexpr std::array words{"event", "tags", "marker", "trigger", "onset", "stim"};
  const std::string name = lower(file);
  return std::any_of(words.begin(), words.end(),
                     [&](const char* word) { return name.find(word) != std::string::npos; });
}

// Where each folder has a file such as RR.csv, the other tables in it are of other things.
void keep_named_siblings(Findings& found) {
  const auto is_named = [](const std::string& file) { return role_of(stem_of(file)) == Role::interval; };
  std::set<Path> folders;
  for (const std::string& file : found.beats)
    if (is_named(file)) folders.insert(Path(file).parent_path());
  if (folders.size() < 2) return;
  std::erase_if(found.beats, [&](const std::string& file) {
    if (is_named(file) || !folders.contains(Path(file).parent_path())) return false;
    found.problems.push_back(fmt::format("{}: a file beside it is named for the intervals", as_utf8(file)));
    return true;
  });
}

}  // namespace

Findings look_through(const Protocol& protocol) {
  Strings files = list_files(protocol.folder);
  if (Strings physio = bids_study_files(files); !physio.empty())
    files = std::move(physio);
  else
    drop_companions(protocol.folder, files);
  constexpr std::size_t least_intervals = 10;  // a questionnaire has numbers too
  Findings found;
  Strings short_files;
  const auto survey = [&](std::size_t i) {
    Survey seen = survey_file(protocol.folder / files[i], protocol);
    Strings columns = seen.raw ? Strings{} : subject_table_columns(protocol.folder / files[i]);
    return std::pair(std::move(seen), std::move(columns));
  };
  parallel_in_order(files.size(), 4 * thread_count(), survey, [&](std::size_t i, const auto& seen) {
    if (!seen.second.empty())
      std::tie(found.table, found.table_columns) = std::pair(files[i], seen.second);
    else if (seen.first.recording && seen.first.recording->beats.size() < least_intervals &&
             !seen.first.events && !is_named_for_events(files[i]))
      short_files.push_back(files[i]);
    else if (seen.first.recording &&
             !(seen.first.recording->kind == "times" && !seen.first.events && is_named_for_events(files[i])))
      found.beats.push_back(files[i]);
    else if (!seen.first.raw &&
             (seen.first.recording || (seen.first.events && seen.first.events->format != "fit")))
      found.events.push_back(files[i]);
    else
      found.problems.push_back(seen.first.problem);
  });
  if (found.beats.empty()) found.beats.swap(short_files);
  for (const std::string& file : short_files)
    found.problems.push_back(fmt::format("{}: it has too few values to be beats", as_utf8(file)));
  keep_named_siblings(found);
  return found;
}

}  // namespace kardia
