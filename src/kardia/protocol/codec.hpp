// How a setting is read from JSON, written back and described in the schema: all from one declaration.
// This header is heavy; only the files that declare settings include it.
#pragma once
#include <functional>
#include <nlohmann/json.hpp>

#include "kardia/core/error.hpp"
#include "kardia/core/limits.hpp"
#include "kardia/protocol/json.hpp"

namespace kardia::codec {

// Where in the protocol a value stands.
struct Place {
  std::string path;
  Problems& problems;

  Place operator/(std::string_view key) const {
    return {path + (path.empty() ? "" : ".") + std::string(key), problems};
  }
  // Reports the value unless it `fits`.
  bool expect(bool fits, const Json& found, std::string_view wanted) const;
};

template <class T>
struct Codec {
  std::function<void(const Json&, T&, const Place&)> read;
  std::function<Json(const T&)> write;
  std::function<Json()> schema;
};

Codec<double> number(double least, double most);
// Above `floor`, up to `most`.
Codec<double> above(double floor, double most);
Codec<std::size_t> whole(std::size_t least, std::size_t most);
Codec<bool> flag();
// Not empty. A number is taken for its digits, since ids, codes and levels are often numbers.
Codec<std::string> text();
Codec<std::string> word(const Strings& choices);
Json any_of(std::initializer_list<Json> schemas);

// The names are in the order of the enumerators.
template <class Enum>
Codec<Enum> choice(const Strings& names) {
  return {[=](const Json& json, Enum& value, const Place& place) {
            std::string name;
            word(names).read(json, name, place);
            if (const auto index = index_of(names, name)) value = static_cast<Enum>(*index);
          },
          [=](const Enum& value) { return Json(names[static_cast<std::size_t>(value)]); },
          [=] { return word(names).schema(); }};
}

// `absent` stands for no value.
template <class T>
Codec<std::optional<T>> nullable(const Codec<T>& inner, const Json& absent = nullptr) {
  return {
      [=](const Json& json, std::optional<T>& value, const Place& place) {
        if (json == absent || json.is_null())
          value.reset();
        else
          inner.read(json, value.emplace(), place);
      },
      [=](const std::optional<T>& value) { return value ? inner.write(*value) : absent; },
      [=] {
        return any_of({inner.schema(), absent.is_null() ? Json{{"type", "null"}} : Json{{"const", absent}}});
      }};
}

// false (off), true (its defaults) or an object.
template <class T>
Codec<std::optional<T>> stage(const Codec<T>& inner) {
  return {[=](const Json& json, std::optional<T>& value, const Place& place) {
            if (!place.expect(json.is_boolean() || json.is_object(), json, "true, false or an object"))
              return;
            if (json == false)
              value.reset();
            else
              inner.read(json == true ? Json::object() : json, value.emplace(), place);
          },
          [=](const std::optional<T>& value) { return value ? inner.write(*value) : Json(false); },
          [=] {
            return any_of({inner.schema(), flag().schema()});
          }};
}

template <class T>
Codec<std::vector<T>> list(const Codec<T>& item, std::size_t most = 1000) {
  return {[=](const Json& json, std::vector<T>& values, const Place& place) {
            if (!place.expect(json.is_array() && json.size() <= most, json,
                              fmt::format("a list, within the limit of {} items", most)))
              return;
            values.assign(json.size(), T{});
            for (std::size_t i = 0; i < values.size(); ++i)
              item.read(json[i], values[i], {fmt::format("{}[{}]", place.path, i), place.problems});
          },
          [=](const std::vector<T>& values) {
            Json json = Json::array();
            for (const T& value : values) json.push_back(item.write(value));
            return json;
          },
          [=] {
            return Json{{"type", "array"}, {"items", item.schema()}, {"maxItems", most}};
          }};
}

// A list, or its only item.
Codec<Strings> one_or_more(const Codec<std::string>& item);

template <class T>
Codec<std::array<T, 2>> pair(const Codec<T>& item) {
  return {[=](const Json& json, std::array<T, 2>& values, const Place& place) {
            if (!place.expect(json.is_array() && json.size() == 2, json, "a list of two values")) return;
            for (std::size_t i = 0; i < 2; ++i)
              item.read(json[i], values[i], {fmt::format("{}[{}]", place.path, i), place.problems});
          },
          [=](const std::array<T, 2>& values) {
            return Json::array({item.write(values[0]), item.write(values[1])});
          },
          [=] {
            return Json{{"type", "array"}, {"items", item.schema()}, {"minItems", 2}, {"maxItems", 2}};
          }};
}

template <class T>
using Named = std::vector<std::pair<std::string, T>>;

// An object whose keys the user chooses.
template <class T>
Codec<Named<T>> named(const Codec<T>& item, std::size_t most = 1000) {
  return {[=](const Json& json, Named<T>& values, const Place& place) {
            if (!place.expect(json.is_object() && json.size() <= most, json,
                              fmt::format("an object, within the limit of {} names", most)))
              return;
            values.clear();
            for (const auto& [name, value] : json.items()) {
              if (place.expect(!name.empty(), name, "keyed by names"))
                item.read(value, values.emplace_back(name, T{}).second, place / name);
            }
          },
          [=](const Named<T>& values) {
            Json json = Json::object();
            for (const auto& [name, value] : values) json[name] = item.write(value);
            return json;
          },
          [=] {
            return Json{{"type", "object"}, {"additionalProperties", item.schema()}, {"maxProperties", most}};
          }};
}

// A key of an object. Its codec is given the object's address, so that one piece of code serves all objects.
struct Field {
  std::string_view name, help;
  std::function<void(const Json&, void*, const Place&)> read;
  std::function<Json(const void*)> write;
  std::function<Json()> schema;
  bool is_required = false;
};

template <class Owner>
struct FieldOf : Field {};

template <class Owner, class T>
FieldOf<Owner> field(std::string_view name, T Owner::*member, const Codec<T>& value, std::string_view help) {
  return {{name, help,
           [=](const Json& json, void* owner, const Place& place) {
             value.read(json, static_cast<Owner*>(owner)->*member, place);
           },
           [=](const void* owner) { return value.write(static_cast<const Owner*>(owner)->*member); },
           value.schema}};
}

// For a key that sets several members.
template <class Owner>
FieldOf<Owner> field(std::string_view name, const Codec<Owner>& value, std::string_view help) {
  return {{name, help,
           [=](const Json& json, void* owner, const Place& place) {
             value.read(json, *static_cast<Owner*>(owner), place);
           },
           [=](const void* owner) { return value.write(*static_cast<const Owner*>(owner)); }, value.schema}};
}

template <class Owner>
FieldOf<Owner> required(FieldOf<Owner> declared) {
  declared.is_required = true;
  return declared;
}

void read_fields(const std::vector<Field>& fields, const Json& json, void* owner, const Place& place);
Json write_fields(const std::vector<Field>& fields, const void* owner);
Json describe_fields(const std::vector<Field>& fields, const void* defaults);

template <class T>
Codec<T> object(std::initializer_list<FieldOf<T>> declared) {
  const auto fields = std::make_shared<const std::vector<Field>>(declared.begin(), declared.end());
  return {[=](const Json& json, T& value, const Place& place) { read_fields(*fields, json, &value, place); },
          [=](const T& value) { return write_fields(*fields, &value); },
          [=] {
            const T defaults{};
            return describe_fields(*fields, &defaults);
          }};
}

}  // namespace kardia::codec
