#include "kardia/protocol/overrides.hpp"

#include "kardia/protocol/declarations.hpp"
#include "kardia/settings/codec_custom.hpp"

namespace kardia {
namespace {

// These decide the columns of the results, or which recordings there are.
bool is_study_wide(const std::string& key, const Json& value) {
  const Strings parts = split(key, '.');
  if (parts.size() > 1) return is_one_of(parts[1], {"keep", "split_by"});
  return value.contains("keep") || value.contains("split_by");
}

void read_changes(const Json& json, Named<std::string>& changes, const codec::Place& place) {
  if (!place.expect(json.is_object() && !json.empty(), json,
                    R"(an object with settings, such as {"events.offset_s": -40})"))
    return;
  for (const auto& [key, value] : json.items()) {
    if (!is_one_of(split(key, '.').front(), {"beats", "signal", "events", "artifacts", "epochs"}) ||
        key.find('=') != std::string::npos || is_study_wide(key, value)) {
      place.problems.add(
          "{}: {} cannot differ between recordings; only keys under beats, signal, events, artifacts and "
          "epochs can, but for keep and split_by",
          place.path, quote(key));
    } else if (value.is_object() && !value.empty() && key.find('.') == std::string::npos) {
      // A section that is written as an object keeps the study's other settings.
      for (const auto& [inner, inner_value] : value.items())
        changes.emplace_back(fmt::format("{}.{}", key, inner), inner_value.dump());
    } else {
      changes.emplace_back(key, value.dump());
    }
  }
}

Json write_changes(const Named<std::string>& changes) {
  Json json = Json::object();
  for (const auto& [key, value] : changes) json[key] = Json::parse(value);
  return json;
}

}  // namespace

codec::Codec<Named<std::string>> declare_changes() {
  return codec::custom<Named<std::string>>(read_changes, write_changes, [] {
    return Json{{"type", "object"}};
  });
}

codec::Codec<Override> declare_override() {
  using namespace codec;
  using S = Override;
  return object<S>({
      required(field("where", &S::where, named(one_or_more(text())),
                     R"(The recordings, by `subject` and by factors, as in `{"subject": "s05"}`.)")),
      required(field(
          "set", &S::set, declare_changes(),
          R"(Dotted keys under `beats`, `signal`, `events`, `artifacts` and `epochs`, as in `{"events.offset_s": -40}`.)")),
      field("note", &S::note, nullable(text()), "The reason, for the record."),
  });
}

Protocol overridden(const Protocol& protocol, const Indices& overrides) {
  Protocol study = protocol;
  study.overrides.clear();
  Json json = protocol_to_json(study);
  // Limits that are only the default of the study's species follow another species.
  if (study.artifacts && study.artifacts->limits_ms == physiology_of(study.signal.heart).limits_ms)
    json["artifacts"].erase("limits_ms");
  const Json defaults = defaults_for_assignments();
  for (const std::size_t index : overrides) {
    const Override& changes = protocol.overrides[index];
    naming_file<UsageError>(changes.place, [&] {
      for (const auto& [key, value] : changes.set)
        assign_setting(json, fmt::format("{}={}", key, value), defaults);
      study = protocol_from_json(json);
    });
  }
  study.folder = protocol.folder;
  return study;
}

std::string describe_override(const Override& changes) {
  Strings parts;
  for (const auto& [key, value] : changes.set) parts.push_back(fmt::format("{} = {}", key, value));
  return join(parts, ", ") + (changes.note ? " (" + *changes.note + ")" : "");
}

}  // namespace kardia
