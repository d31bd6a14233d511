#include "kardia/protocol/protocol.hpp"

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/gzip.hpp"
#include "kardia/protocol/declarations.hpp"
#include "kardia/settings/codec_custom.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {

namespace {

// What is usual depends on the species and the age, so a protocol that names one is read twice.
Protocol read_with_usual_bands(const Json& json, Problems& problems) {
  Protocol protocol;
  read_value(declare_protocol(), json, protocol, {"", problems});
  const Species heart = heart_of(protocol.signal.species, protocol.age_group);
  if (heart != Species::human && problems.empty()) {
    Json completed = json;
    add_usual_bands(heart, completed);
    protocol = {};
    read_value(declare_protocol(), completed, protocol, {"", problems});
  }
  protocol.signal.heart = heart;
  return protocol;
}

}  // namespace

Protocol protocol_from_json(const Json& json) {
  if (json.contains("version") && json["version"].is_number() && json["version"] > Protocol{}.version) {
    fail<UsageError>("version {} is newer than this program reads; install a newer kardia-cli",
                     json["version"].dump());
  }
  Problems problems;
  Protocol protocol = read_with_usual_bands(json, problems);
  if (const Json::json_pointer spectrum("/hrv/spectrum");
      protocol.hrv && protocol.hrv->spectrum && json.contains(spectrum)) {
    const Json& given = json[spectrum];
    // These settings are those of one plain transform, which is what version 1.0.0 made of them.
    if (!given.contains("method") && (given.contains("points") || given.contains("window")))
      protocol.hrv->spectrum->method = SpectrumMethod::fft;
  }
  if (protocol.artifacts && !json.contains(Json::json_pointer("/artifacts/limits_ms")))
    protocol.artifacts->limits_ms = physiology_of(protocol.signal.heart).limits_ms;
  for (std::size_t i = 0; i < protocol.overrides.size(); ++i)
    protocol.overrides[i].place = fmt::format("overrides[{}]", i);
  check_combinations(protocol, problems);
  problems.refuse_if_any();
  if (protocol.time_zone) protocol.beats.zone = protocol.events.zone = TimeZone::named(*protocol.time_zone);
  if (protocol.age_group != AgeGroup::adult)
    protocol.beats.least_ms =
        std::min(protocol.beats.least_ms, 60000 / physiology_of(protocol.signal.heart).plausible_bpm[1]);
  if (protocol.artifacts && protocol.artifacts->limits_ms != ArtifactSettings{}.limits_ms) {
    // Under the usual limits, a median below 300 is more likely a count of samples than a fast heart.
    const auto [least, most] = protocol.artifacts->limits_ms;
    if (most < 2000) protocol.beats.least_ms = std::clamp(least, 20.0, protocol.beats.least_ms);
    protocol.beats.most_ms = std::max(most, protocol.beats.most_ms);
  }
  return protocol;
}

Json protocol_to_json(const Protocol& protocol) { return write_value(declare_protocol(), protocol); }

Json defaults_for_assignments() {
  Json defaults = protocol_to_json({});
  // It matters which of these keys were given.
  defaults["hrv"]["spectrum"] = defaults["artifacts"] = Json::object();
  return defaults;
}

Protocol parse_protocol(std::string bytes, const Strings& assignments) {
  const std::string text = decode_text(unpacked(std::move(bytes), limits::protocol_bytes));
  Json json = parse_json(text);
  if (!json.is_object()) fail<UsageError>("a protocol is a JSON object, in braces");
  json.erase("$schema");
  const Json defaults = assignments.empty() ? Json() : defaults_for_assignments();
  for (const std::string& assignment : assignments) {
    naming_file<UsageError>("--set " + quote(assignment),
                            [&] { assign_setting(json, assignment, defaults); });
  }
  Protocol protocol = protocol_from_json(json);
  const Indices lines = lines_of_items(text, "overrides");
  for (std::size_t i = 0; i < lines.size() && lines.size() == protocol.overrides.size(); ++i)
    protocol.overrides[i].place.insert(0, fmt::format("line {}: ", lines[i]));
  return protocol;
}

Protocol load_protocol(const std::optional<Path>& file, const Strings& assignments) {
  if (!file) return assignments.empty() ? Protocol{} : parse_protocol("{}", assignments);
  Protocol protocol = naming_file<UsageError>(path_text(*file), [&] {
    return parse_protocol(read_file(*file, limits::protocol_bytes), assignments);
  });
  protocol.folder = file->parent_path();
  for (Override& changes : protocol.overrides) changes.place.insert(0, path_text(*file) + ": ");
  return protocol;
}

Strings wanted_codes(const Protocol& protocol) {
  Strings codes;
  for (const EpochSettings& epoch : protocol.epochs) {
    for (const auto& code : {epoch.event, epoch.until})
      if (code && !is_own_code(*code)) add_unique(codes, *code);
    for (const Strings* more : {&epoch.more_events, &epoch.avoid})
      for (const std::string& code : *more) add_unique(codes, code);
  }
  for (const PcrSettings& pcr : protocol.pcr)
    for (const auto& [condition, patterns] : pcr.conditions)
      for (const std::string& pattern : patterns) add_unique(codes, pattern);
  return codes;
}

std::string protocol_schema() {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "kardia-cli protocol"}};
  schema.update(schema_of(declare_protocol()));
  schema["properties"]["$schema"] = {{"type", "string"},
                                     {"description", "Where an editor finds this schema. It has no effect."}};
  return schema.dump(2) + "\n";
}

}  // namespace kardia
