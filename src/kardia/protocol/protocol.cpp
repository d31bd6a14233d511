#include "kardia/protocol/protocol.hpp"

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/gzip.hpp"
#include "kardia/protocol/declarations.hpp"
#include "kardia/settings/codec_custom.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {

std::array<double, 2> usual_limits_ms(Species species) {
  constexpr std::array<std::array<double, 2>, 5> by_species{
      {{200, 3000}, {250, 1200}, {140, 580}, {80, 400}, {50, 240}}};
  return by_species.at(static_cast<std::size_t>(species));
}

Protocol protocol_from_json(const Json& json) {
  if (json.contains("version") && json["version"].is_number() && json["version"] > Protocol{}.version) {
    fail<UsageError>("version {} is newer than this program reads; install a newer kardia-cli",
                     json["version"].dump());
  }
  Problems problems;
  Protocol protocol;
  read_value(declare_protocol(), json, protocol, {"", problems});
  if (const Json::json_pointer spectrum("/hrv/spectrum");
      protocol.hrv && protocol.hrv->spectrum && json.contains(spectrum)) {
    const Json& given = json[spectrum];
    // These settings are those of one plain transform, which is what version 1.0.0 made of them.
    if (!given.contains("method") && (given.contains("points") || given.contains("window")))
      protocol.hrv->spectrum->method = SpectrumMethod::fft;
  }
  if (protocol.artifacts && !json.contains(Json::json_pointer("/artifacts/limits_ms")))
    protocol.artifacts->limits_ms = usual_limits_ms(protocol.signal.species);
  for (std::size_t i = 0; i < protocol.overrides.size(); ++i)
    protocol.overrides[i].place = fmt::format("overrides[{}]", i);
  check_combinations(protocol, problems);
  problems.refuse_if_any();
  if (protocol.time_zone) protocol.beats.zone = protocol.events.zone = TimeZone::named(*protocol.time_zone);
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
