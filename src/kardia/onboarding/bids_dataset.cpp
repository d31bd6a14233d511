#include "kardia/onboarding/bids_dataset.hpp"

#include <fmt/format.h>
#include <map>
#include <set>
#include "kardia/input/bids_names.hpp"
#include "kardia/input/signals/channel_roles.hpp"

namespace kardia {
namespace {

std::optional<BidsName> physio_name(const std::string& file) {
  const auto name = parse_bids_name(file);
  return name && name->is_physio() && name->entity("sub") ? name : std::nullopt;
}

// Any file of a run brings the others' channels, but second 0 should be the heart's.
int heart_rank(const BidsName& name) {
  const ChannelRole role = role_of_channel({.name = name.entity("recording").value_or("cardiac")});
  return role == ChannelRole::ecg ? 0 : (role == ChannelRole::pulse || role == ChannelRole::cardiac ? 1 : 2);
}

// An entity that only some files have cannot be a factor. It joins the level of the one before it, as in
// the task "rest_run-01".
struct BidsDesign {
  std::set<std::string> factors, joined;
};

BidsDesign bids_design(const std::vector<BidsName>& names) {
  std::map<std::string, Strings> values;
  for (const BidsName& name : names)
    for (const auto& [key, value] : name.entities_without("recording")) values[key].push_back(value);
  BidsDesign design{.factors = {"sub"}};
  for (const auto& [key, levels] : values) {
    if (std::set(levels.begin(), levels.end()).size() > 1)
      (levels.size() == names.size() ? design.factors : design.joined).insert(key);
  }
  for (const BidsName& name : names)
    for (std::size_t i = 1; i < name.entities.size(); ++i)
      if (design.joined.contains(name.entities[i].first) && name.entities[i].first != "ses" &&
          !design.joined.contains(name.entities[i - 1].first))
        design.factors.insert(name.entities[i - 1].first);
  return design;
}

std::string bids_pattern(const Path& file, const BidsName& name, const BidsDesign& design) {
  std::string folder = "/" + path_text(file.parent_path()) + "/";
  Strings parts;
  for (const auto& [key, value] : name.entities) {
    if (design.joined.contains(key) && key != "ses") continue;
    const std::string factor = key == "sub" ? "subject" : (key == "ses" ? "session" : key);
    parts.push_back(fmt::format("{}-{}", key, design.factors.contains(key) ? "{" + factor + "}" : value));
    folder = replace_all(folder, fmt::format("/{}-{}/", key, value), "/" + parts.back() + "/");
  }
  parts.push_back(name.ending);
  return folder.substr(std::min(folder.find_first_not_of('/'), folder.size())) + join(parts, "_");
}

}  // namespace

Strings bids_study_files(const Strings& files) {
  std::map<Named<std::string>, std::pair<int, std::string>> runs;
  Strings chosen;
  for (const std::string& file : files) {
    if (file.starts_with("derivatives/") || file.starts_with("sourcedata/")) continue;
    if (Path(file).filename() == "participants.tsv") chosen.push_back(file);
    const auto name = physio_name(file);
    if (!name) continue;
    const std::pair ranked(heart_rank(*name), file);
    auto& best = runs.try_emplace(name->entities_without("recording"), ranked).first->second;
    best = std::min(best, ranked);
  }
  if (runs.empty()) return {};
  for (const auto& [entities, best] : runs) chosen.push_back(best.second);
  return chosen;
}

Strings bids_patterns(const Strings& files) {
  std::vector<BidsName> names;
  for (const std::string& file : files) {
    const auto name = physio_name(file);
    if (!name) return {};
    names.push_back(*name);
  }
  const BidsDesign design = bids_design(names);
  Strings patterns;
  for (std::size_t i = 0; i < files.size(); ++i)
    add_unique(patterns, bids_pattern(files[i], names[i], design));
  return patterns;
}

}  // namespace kardia
