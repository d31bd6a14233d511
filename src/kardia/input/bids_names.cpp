#include "kardia/input/bids_names.hpp"

#include <algorithm>

namespace kardia {
namespace {

std::vector<std::pair<Path, BidsName>> bids_files_in(const Path& folder) {
  std::vector<std::pair<Path, BidsName>> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder.empty() ? "." : folder, error))
    if (auto name = parse_bids_name(entry.path()))
      files.emplace_back(folder / entry.path().filename(), std::move(*name));
  // The more entities, the more particular.
  std::sort(files.begin(), files.end(), [](const auto& a, const auto& b) {
    return std::pair(a.second.entities.size(), a.first) < std::pair(b.second.entities.size(), b.first);
  });
  return files;
}

// Its own, and those above it up to the one that holds the subject's.
std::vector<Path> bids_folders(const Path& file) {
  std::vector<Path> folders{file.parent_path()};
  std::error_code error;
  Path whole = std::filesystem::absolute(file, error).lexically_normal().parent_path();
  for (int level = 0; level < 3; ++level, whole = whole.parent_path()) {
    folders.insert(folders.begin(), (folders.front() / "..").lexically_normal());
    if (path_text(whole.filename()).starts_with("sub-")) return folders;
  }
  return {file.parent_path()};
}

}  // namespace

std::optional<std::string> BidsName::entity(std::string_view key) const {
  for (const auto& [name, value] : entities)
    if (name == key) return value;
  return std::nullopt;
}

Named<std::string> BidsName::entities_without(std::string_view key) const {
  Named<std::string> rest = entities;
  std::erase_if(rest, [&](const auto& entity) { return entity.first == key; });
  return rest;
}

std::optional<BidsName> parse_bids_name(const Path& file) {
  Strings parts = split(path_text(file.filename()), '_');
  BidsName name{.ending = parts.back()};
  parts.pop_back();
  for (const std::string& part : parts) {
    const std::size_t dash = part.find('-');
    if (dash == std::string::npos) return std::nullopt;
    name.entities.emplace_back(part.substr(0, dash), part.substr(dash + 1));
  }
  return name;
}

std::vector<Path> inherited_files(const Path& file, std::string_view ending) {
  const BidsName own = parse_bids_name(file).value_or(BidsName{});
  const auto is_shared = [&](const auto& entity) { return own.entity(entity.first) == entity.second; };
  std::vector<Path> files;
  for (const Path& folder : bids_folders(file))
    for (const auto& [path, name] : bids_files_in(folder))
      if (name.ending == ending && std::all_of(name.entities.begin(), name.entities.end(), is_shared))
        files.push_back(path);
  return files;
}

std::vector<Path> other_recordings(const Path& file) {
  const BidsName own = parse_bids_name(file).value_or(BidsName{});
  std::vector<Path> files;
  for (const auto& [path, name] : bids_files_in(file.parent_path()))
    if (name.is_physio() && name.entity("recording") != own.entity("recording") &&
        name.entities_without("recording") == own.entities_without("recording"))
      files.push_back(path);
  return files;
}

}  // namespace kardia
