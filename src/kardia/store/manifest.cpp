#include "kardia/store/manifest.hpp"

#include <nlohmann/json.hpp>

#include "kardia/containers/encoding.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/store/stored_result.hpp"
#include "kardia/text/build_info.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// All that decides a subject's numbers, apart from its files.
std::string shared_recipe(const Protocol& protocol, const Strings& factors) {
  Json settings = protocol_to_json(protocol);
  for (const char* key : {"subjects", "overrides", "statistics", "sweep", "output"}) settings.erase(key);
  if (protocol.output.tables) settings["stored"] = {tables_called_for(protocol), stores_views(protocol)};
  if (!protocol.dfa || !protocol.dfa->switches.contains("confidence")) settings.erase("seed");
  return sha256(JsonObject()
                    .text("program", program_version)
                    .raw("settings", settings.dump())
                    .texts("factors", factors)
                    .close());
}

std::string recipe_of(const SubjectPlan& subject, const SubjectSettings& settings,
                      const std::string& shared) {
  JsonObject recipe;
  recipe.text(shared, subject.id);
  for (const RecordingPlan& recording : subject.recordings) {
    recipe.texts(recording.beats, recording.levels)
        .text("events", recording.events.value_or(""))
        .texts("overrides", recording.overrides);
    for (const auto& [key, value] : settings.details_of(recording.pattern).set) recipe.text(key, value);
    for (const auto& [name, value] : recording.covariates) recipe.number(name, value);
    for (const FilePart& part : recording.parts)
      if (part.start || !part.part.empty()) recipe.text(part.file, part.start.value_or(""));
    // Not their lines, which move when someone else's edit is added to a shared file.
    for (const Edit& edit : recording.edits)
      recipe.text(edit.action_name(), fmt::format("{} {} {}", edit.start_s, edit.end_s, edit.note));
  }
  return sha256(recipe.close());
}

std::string corrected_as_json(const CorrectedRecording& recording) {
  Strings edits;
  for (const Edit& edit : recording.edits)
    edits.push_back(JsonObject()
                        .text("action", edit.action_name())
                        .number("start_s", edit.start_s)
                        .number("end_s", edit.end_s)
                        .text("note", edit.note)
                        .text("file", edit.file)
                        .number("line", real(edit.line))
                        .close());
  return JsonObject()
      .text("subject", recording.subject)
      .text("file", recording.file)
      .texts("overrides", recording.overrides)
      .raw("edits", json_list(edits, ",\n"))
      .close();
}

double number_or_none(const Json& json) { return json.is_null() ? no_value : json.get<double>(); }

Covariates parse_covariates(const Json& json, const Strings& names) {
  Covariates covariates{.names = names};
  for (const auto& [id, values] : json.items()) {
    if (values.size() != names.size()) fail("a subject lacks its covariates");
    for (const Json& value : values) covariates.by_subject[id].push_back(number_or_none(value));
  }
  return covariates;
}

CorrectedRecording parse_corrected(const Json& json) {
  CorrectedRecording recording{json.at("subject"), json.at("file"), json.at("overrides").get<Strings>(), {}};
  for (const Json& edit : json.at("edits")) {
    const auto action = index_of(edit_action_names(), edit.at("action").get<std::string>());
    if (!action) fail("it lists an edit of an unknown kind");
    recording.edits.push_back({static_cast<EditAction>(*action), number_or_none(edit.at("start_s")),
                               number_or_none(edit.at("end_s")), edit.at("note"), edit.at("file"),
                               edit.at("line")});
  }
  return recording;
}

// A manifest says what may be deleted, so it is believed only about names that we could have written.
void check_names(const Manifest& manifest) {
  Protocol everything;
  everything.windows.emplace().daily.emplace_back();
  everything.pcr.emplace_back().scores.emplace_back();
  everything.dfa->switches.try_emplace("pattern");
  everything.hrv->switches.try_emplace("indices");
  everything.statistics.emplace_back();
  everything.output.workbook = true;
  const auto check = [](const Strings& names, Strings known) {
    known.emplace_back(hidden_result_file);
    for (const std::string& name : names)
      if (!contains(known, name)) fail("it lists the file {}", quote(name));
  };
  check(manifest.files, study_files({.protocol = everything}));
  check(manifest.subject_files, subject_files({.protocol = everything}));
  Strings folders = manifest.pending ? manifest.pending->retired : Strings{};
  for (const SubjectEntry& subject : manifest.subjects) folders.push_back(subject.folder);
  for (const std::string& folder : folders) {
    if (folder.empty() || folder.starts_with('.') || folder.find('/') != std::string::npos)
      fail("it lists the folder {}", quote(folder));
  }
}

}  // namespace

Strings subject_files(const Manifest& manifest) {
  const Protocol& protocol = manifest.protocol;
  Strings files;
  if (contains(protocol.output.per_subject, "csv")) {
    for (const std::string& table : tables_called_for(protocol)) files.push_back(table + ".csv");
    files.emplace_back("quality.csv");
    if (manifest.has_flags) files.emplace_back("flags.csv");
  }
  files.emplace_back(contains(protocol.output.per_subject, "json") ? result_file : hidden_result_file);
  return files;
}

Strings study_files(const Manifest& manifest) {
  const Protocol& protocol = manifest.protocol;
  Strings files{"quality.csv", "grand_average/result.json"};
  for (const std::string& name : tables_called_for(protocol)) {
    files.push_back(name + ".csv");
    if (table_kind(name).is_averaged) files.push_back("grand_average/" + name + ".csv");
    if (table_kind(name).is_widened) files.push_back("wide/" + name + ".csv");
    if (name == "scaling_pattern") files.emplace_back("grand_average/pattern_distance.csv");
  }
  if (manifest.has_flags) files.emplace_back("flags.csv");
  if (manifest.has_trials()) files.emplace_back("wide/trials.csv");
  if (!protocol.statistics.empty()) files.emplace_back("statistics.csv");
  if (protocol.output.report) files.emplace_back("report.html");
  if (protocol.output.workbook) files.emplace_back("results.xlsx");
  return files;
}

Manifest describe_study(const Protocol& protocol, const StudyPlan& plan) {
  Manifest manifest{.protocol = protocol, .factors = plan.factors};
  manifest.files = study_files(manifest);
  manifest.subject_files = subject_files(manifest);
  for (std::size_t f = 0; f < plan.factors.size(); ++f)
    if (varies_within_subjects(plan, f)) manifest.within_factors.push_back(plan.factors[f]);
  manifest.level_order = plan.level_order;
  manifest.absences = plan.absences;
  if (const auto& table = protocol.subjects.table)
    manifest.inputs.push_back({*table, hash_if_readable(protocol.folder / *table)});
  manifest.covariates = plan.covariates;
  manifest.edit_files = plan.edit_files;
  for (const std::string& file : plan.edit_files)
    manifest.inputs.push_back({file, hash_if_readable(protocol.folder / file)});
  for (const std::string& file : plan.split_files)
    manifest.inputs.push_back({file, hash_if_readable(protocol.folder / file)});
  Strings ids;
  for (const SubjectPlan& subject : plan.subjects) {
    ids.push_back(subject.id);
    for (const RecordingPlan& recording : subject.recordings)
      if (!recording.edits.empty() || !recording.overrides.empty())
        manifest.corrected.push_back(
            {subject.id, as_utf8(recording.beats), recording.overrides, recording.edits});
  }
  const Strings folders = folder_names(ids);
  const std::string shared = shared_recipe(protocol, plan.factors);
  for (std::size_t i = 0; i < ids.size(); ++i)
    manifest.subjects.push_back({ids[i], folders[i], recipe_of(plan.subjects[i], protocol.subjects, shared)});
  return manifest;
}

std::vector<std::size_t> find_subjects(const Manifest& manifest, const Strings& ids) {
  Strings known;
  for (const SubjectEntry& subject : manifest.subjects) known.push_back(subject.id);
  std::vector<std::size_t> found;
  for (const std::string& id : ids) {
    const auto index = index_of(known, id);
    if (!index)
      fail<UsageError>("--subject {} is not in the study; its subjects are {}", quote(id), quote_list(known));
    if (std::find(found.begin(), found.end(), *index) == found.end()) found.push_back(*index);
  }
  return found;
}

bool same_protocol(const Manifest& a, const Manifest& b) {
  return protocol_to_json(a.protocol) == protocol_to_json(b.protocol);
}

std::string manifest_as_json(const Manifest& manifest) {
  Strings subjects;
  for (const SubjectEntry& subject : manifest.subjects)
    subjects.push_back(JsonObject()
                           .text("id", subject.id)
                           .text("folder", subject.folder)
                           .text("recipe", subject.recipe)
                           .close());
  JsonObject json(",\n");
  json.raw("format_version", " " + std::to_string(format_version))
      .raw("program_version", " " + json_text(program_version));
  json.raw("complete",
           !manifest.pending && manifest.failed.empty() && manifest.missing.empty() ? " true" : " false")
      .texts("failed", manifest.failed)
      .texts("missing", manifest.missing);
  if (const auto& pending = manifest.pending) {
    json.raw("pending", JsonObject()
                            .number("shards", real(pending->shards))
                            .text("source", as_utf8(path_text(pending->source)))
                            .texts("retired", pending->retired)
                            .close());
  }
  json.raw("protocol", protocol_to_json(manifest.protocol).dump(2))
      .texts("factors", manifest.factors)
      .texts("within_factors", manifest.within_factors);
  if (!manifest.level_order.empty()) json.raw("level_order", Json(manifest.level_order).dump());
  if (manifest.has_flags) {
    Strings absences;
    for (const Absence& absence : manifest.absences)
      absences.push_back(JsonObject().texts("identity", absence.identity).text("note", absence.note).close());
    json.raw("absences", json_list(absences, ",\n"));
  }
  if (!manifest.corrected.empty() || !manifest.edit_files.empty()) {
    Strings corrected;
    for (const CorrectedRecording& recording : manifest.corrected)
      corrected.push_back(corrected_as_json(recording));
    json.raw("corrected", json_list(corrected, ",\n")).texts("edit_files", manifest.edit_files);
  }
  if (!manifest.covariates.names.empty()) json.raw("covariates", Json(manifest.covariates.by_subject).dump());
  json.texts("files", manifest.files)
      .texts("subject_files", manifest.subject_files)
      .raw("subjects", json_list(subjects, ",\n"))
      .raw("inputs", inputs_as_json(manifest.inputs));
  return json.close() + "\n";
}

Manifest parse_manifest(std::string_view json, const Path& file) {
  try {
    const Json stored = Json::parse(json);
    if (stored.at("format_version") > format_version)
      throw NewerFormat(file, stored["format_version"].get<double>());
    const auto texts = [&](const char* key) { return stored.at(key).get<Strings>(); };
    Manifest manifest{.protocol = protocol_from_json(stored.at("protocol")),
                      .factors = texts("factors"),
                      .within_factors = texts("within_factors"),
                      .files = texts("files"),
                      .subject_files = texts("subject_files"),
                      .failed = texts("failed"),
                      .missing = texts("missing")};
    for (const Json& subject : stored.at("subjects"))
      manifest.subjects.push_back({subject.at("id"), subject.at("folder"), subject.at("recipe")});
    for (const Json& input : stored.at("inputs"))
      manifest.inputs.push_back(
          {input.at("file"), input.at("sha256").is_null() ? "" : input["sha256"].get<std::string>()});
    manifest.level_order = stored.value("level_order", manifest.level_order);
    manifest.has_flags = stored.contains("absences");
    for (const Json& absence : stored.value("absences", Json::array())) {
      manifest.absences.push_back({absence.at("identity").get<Strings>(), absence.at("note")});
      if (manifest.absences.back().identity.size() != manifest.factors.size() + 1)
        fail("an absence lacks its levels");
    }
    for (const Json& recording : stored.value("corrected", Json::array()))
      manifest.corrected.push_back(parse_corrected(recording));
    manifest.edit_files = stored.value("edit_files", Strings{});
    manifest.covariates =
        parse_covariates(stored.value("covariates", Json::object()), manifest.protocol.subjects.covariates);
    if (stored.contains("pending")) {
      const Json& pending = stored["pending"];
      manifest.pending = {std::max<std::size_t>(1, pending.at("shards")),
                          pending.at("source").get<std::string>(), pending.at("retired").get<Strings>()};
    }
    check_names(manifest);
    return manifest;
  } catch (const NewerFormat&) {
    throw;
  } catch (const std::exception& error) {
    fail<UsageError>(
        "{} is not from kardia-cli, or is damaged ({}); choose another folder, or remove this one",
        path_text(file), split(error.what(), '\n').front());
  }
}

}  // namespace kardia
