#include "kardia/protocol/codec.hpp"

#include <cmath>

namespace kardia::codec {
namespace {

// Writes 300, not 300.0.
Json plain_number(double value) {
  return value == std::floor(value) && std::abs(value) < 1e15 ? Json(static_cast<std::int64_t>(value))
                                                              : Json(value);
}

Codec<double> bounded(double least, double most, bool includes_least) {
  return {[=](const Json& json, double& value, const Place& place) {
            const double found = json.is_number() ? json.get<double>() : std::nan("");
            const bool fits = found <= most && (includes_least ? found >= least : found > least);
            if (fits)
              value = found;
            else
              place.expect(
                  false, json,
                  fmt::format("a number {} {} up to the limit of {}", includes_least ? "from" : "above",
                              format_number(least), format_number(most)));
          },
          plain_number,
          [=] {
            return Json{{"type", "number"},
                        {includes_least ? "minimum" : "exclusiveMinimum", plain_number(least)},
                        {"maximum", plain_number(most)}};
          }};
}

}  // namespace

bool Place::expect(bool fits, const Json& found, std::string_view wanted) const {
  if (fits) return true;
  std::string shown = found.is_string() ? quote(found.get<std::string>()) : found.dump(-1, ' ', true);
  if (shown.size() > 70) shown = shown.substr(0, 60) + "...";
  problems.add("{} must be {}, not {}", path, wanted, shown);
  return false;
}

Codec<double> number(double least, double most) { return bounded(least, most, true); }
Codec<double> above(double floor, double most) { return bounded(floor, most, false); }

Codec<std::size_t> whole(std::size_t least, std::size_t most) {
  return {[=](const Json& json, std::size_t& value, const Place& place) {
            const double found = json.is_number() ? json.get<double>() : -1;
            const bool fits = found == std::floor(found) && found >= static_cast<double>(least) &&
                              found <= static_cast<double>(most);
            place.expect(fits, json,
                         fmt::format("a whole number from {} up to the limit of {}", least, most));
            if (fits) value = static_cast<std::size_t>(found);
          },
          [](std::size_t value) { return Json(value); },
          [=] {
            return Json{{"type", "integer"}, {"minimum", least}, {"maximum", most}};
          }};
}

Codec<bool> flag() {
  return {[](const Json& json, bool& value, const Place& place) {
            if (place.expect(json.is_boolean(), json, "true or false")) value = json.get<bool>();
          },
          [](bool value) { return Json(value); },
          [] {
            return Json{{"type", "boolean"}};
          }};
}

Codec<std::string> text() {
  return {[](const Json& json, std::string& value, const Place& place) {
            const std::string found =
                json.is_string() ? json.get<std::string>() : (json.is_number() ? json.dump() : "");
            if (place.expect(!found.empty() && found.find('\0') == std::string::npos, json, "some text"))
              value = found;
          },
          [](const std::string& value) { return Json(value); },
          [] {
            return Json{{"type", {"string", "number"}}, {"minLength", 1}};
          }};
}

Codec<std::string> word(const Strings& choices) {
  return {[=](const Json& json, std::string& value, const Place& place) {
            if (json.is_string() && contains(choices, json.get<std::string>()))
              value = json.get<std::string>();
            else
              place.expect(false, json, "one of " + quote_list(choices));
          },
          text().write,
          [=] {
            return Json{{"enum", choices}};
          }};
}

Json any_of(std::initializer_list<Json> schemas) { return {{"anyOf", std::vector<Json>(schemas)}}; }

Codec<Strings> one_or_more(const Codec<std::string>& item) {
  const Codec<Strings> many = list(item, 1'000'000);
  return {[=](const Json& json, Strings& values, const Place& place) {
            if (json.is_array()) return many.read(json, values, place);
            values.resize(1);
            item.read(json, values[0], place);
          },
          many.write,
          [=] {
            return any_of({item.schema(), many.schema()});
          }};
}

void read_fields(const std::vector<Field>& fields, const Json& json, void* owner, const Place& place) {
  if (!place.expect(json.is_object(), json, "an object")) return;
  Strings names;
  for (const Field& field : fields) names.emplace_back(field.name);
  for (const auto& [key, value] : json.items()) {
    if (const auto index = index_of(names, key))
      fields[*index].read(value, owner, place / key);
    else
      place.problems.add("{} is not a setting{}", (place / key).path, suggest(key, names));
  }
  for (const Field& field : fields) {
    if (field.is_required && !json.contains(field.name))
      place.problems.add("{} is missing. {}", (place / field.name).path, field.help);
  }
}

Json write_fields(const std::vector<Field>& fields, const void* owner) {
  Json json = Json::object();
  for (const Field& field : fields) json[std::string(field.name)] = field.write(owner);
  return json;
}

Json describe_fields(const std::vector<Field>& fields, const void* defaults) {
  Json schema{{"type", "object"}, {"additionalProperties", false}, {"properties", Json::object()}};
  for (const Field& field : fields) {
    Json property{{"description", field.help}};
    property.update(field.schema());
    if (field.is_required)
      schema["required"].push_back(field.name);
    else
      property["default"] = field.write(defaults);
    schema["properties"][std::string(field.name)] = std::move(property);
  }
  return schema;
}

}  // namespace kardia::codec
