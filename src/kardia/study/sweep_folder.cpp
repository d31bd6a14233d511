#include "kardia/study/sweep_folder.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "kardia/output/atomic_file.hpp"

namespace kardia {
namespace {

constexpr int sweep_record_version = 1;

// Only what its run.json lists. A folder in which someone keeps a file stays.
void remove_variant_results(const Path& path) {
  if (is_there(path / "run.json")) {
    ResultFolder folder(path);
    folder.withdraw_tables();
    const Manifest& manifest = folder.manifest();
    Strings subjects = manifest.pending ? manifest.pending->retired : Strings{};
    for (const SubjectEntry& subject : manifest.subjects) subjects.push_back(subject.folder);
    std::vector<Path> emptied;
    for (const std::string& subject : subjects) {
      emptied.push_back(path / "subjects" / subject);
      for (const std::string& name : manifest.subject_files) remove_file(emptied.back() / name);
    }
    for (const char* name : {"subjects", "grand_average", "wide"}) emptied.push_back(path / name);
    for (const Path& inner : emptied) {
      remove_temporaries(inner);
      remove_folder_if_empty(inner);
    }
    remove_file(path / "run.json");
  }
  remove_temporaries(path);
  remove_file(path / ".lock");
  remove_folder_if_empty(path);
}

}  // namespace

SweepFolder::SweepFolder(Path path) : path_(std::move(path)) {
  lock_.emplace(path_, Access::exclusive);
  read_record();
}

SweepFolder::SweepFolder(Path path, const SweepPlan& plan, Access access) : path_(std::move(path)) {
  for (const char* name : {sweep_table_file, sweep_page_file}) {
    if (is_there(path_ / name) && !is_there(path_ / sweep_record_file))
      fail<UsageError>(
          "{} was not written by kardia-cli, and would be overwritten; move it, or choose another folder",
          path_text(path_ / name));
  }
  make_folders(path_);
  lock_.emplace(path_, access);
  if (is_there(path_ / sweep_record_file)) read_record();
  if (plan_ == plan) return;
  withdraw_summary();
  for (const std::string& name : plan_.grid.variants) add_unique(retired_, name);
  std::erase_if(retired_, [&](const std::string& name) { return contains(plan.grid.variants, name); });
  plan_ = plan;
  write_record();
}

void SweepFolder::read_record() {
  const Path file = path_ / sweep_record_file;
  try {
    const Json record = Json::parse(read_file(file));
    if (record.at("sweep_version") != sweep_record_version) fail("it is of another version");
    double count = 1;
    for (const auto& setting : record.at("settings").items()) {
      plan_.grid.settings.emplace_back(setting.key(), setting.value().get<Strings>());
      count *= static_cast<double>(setting.value().size());
    }
    plan_.grid.variants = record.at("variants").get<Strings>();
    plan_.recipes = record.at("recipes").get<Strings>();
    retired_ = record.at("retired").get<Strings>();
    if (count == 0 || count != static_cast<double>(plan_.recipes.size()) ||
        plan_.recipes.size() != plan_.grid.variants.size())
      fail("its variants do not match its settings");
    // The record says what may be deleted, so it is believed only about names that we could have written.
    for (const Strings* names : {&plan_.grid.variants, &retired_}) {
      for (const std::string& name : *names)
        if (!is_variant_name(name)) fail("it lists the folder {}", quote(name));
    }
  } catch (const std::exception& error) {
    fail<UsageError>(
        "{} is not from kardia-cli, or is damaged ({}); choose another folder, or remove this one",
        path_text(file), split(error.what(), '\n').front());
  }
}

void SweepFolder::write_record() const {
  Json record = Json::object();
  record["sweep_version"] = sweep_record_version;
  for (const auto& [key, values] : plan_.grid.settings) record["settings"][key] = values;
  record["variants"] = plan_.grid.variants;
  record["recipes"] = plan_.recipes;
  record["retired"] = retired_;
  write_file(path_ / sweep_record_file, record.dump(2) + "\n");
}

std::optional<Manifest> SweepFolder::manifest_of(std::size_t variant) const {
  const Path file = path_of(variant) / "run.json";
  if (!is_there(file)) return std::nullopt;
  Manifest manifest = parse_manifest(naming_file(path_text(file), [&] { return read_file(file); }), file);
  if (variant_recipe(manifest) != plan_.recipes[variant]) return std::nullopt;
  return manifest;
}

void SweepFolder::withdraw_summary() const {
  for (const char* name : {sweep_table_file, sweep_page_file}) remove_file(path_ / name);
}

void SweepFolder::remove_retired() {
  for (const std::string& name : retired_) remove_variant_results(path_ / name);
  retired_.clear();
  write_record();
  remove_temporaries(path_);
}

}  // namespace kardia
