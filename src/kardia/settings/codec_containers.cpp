// The codecs that are built from others.
#include "kardia/settings/codec_custom.hpp"
#include "kardia/text/limit_text.hpp"

namespace kardia::codec::untyped {
namespace {

AnyCodec shared(Operations operations) { return std::make_shared<const Operations>(std::move(operations)); }

// The accessors serve for reading and for writing. Nothing is changed through this.
void* unlocked(const void* value) { return const_cast<void*>(value); }

Json write_items(const AnyCodec& item, const void* items, std::size_t size,
                 void* (*item_at)(void*, std::size_t)) {
  Json json = Json::array();
  for (std::size_t i = 0; i < size; ++i) json.push_back(item->write(item_at(unlocked(items), i)));
  return json;
}

void read_fields(const std::vector<Field>& fields, const Json& json, void* owner, const Place& place) {
  if (!place.expect(json.is_object(), json, "an object")) return;
  Strings names;
  for (const Field& field : fields) names.emplace_back(field.name);
  for (const auto& [key, value] : json.items()) {
    if (const auto index = index_of(names, key))
      fields[*index].codec->read(value, owner, place / key);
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
  for (const Field& field : fields) json[std::string(field.name)] = field.codec->write(owner);
  return json;
}

Json describe_fields(const std::vector<Field>& fields, const void* defaults) {
  Json schema{{"type", "object"}, {"additionalProperties", false}, {"properties", Json::object()}};
  for (const Field& field : fields) {
    Json property{{"description", field.help}};
    property.update(field.codec->schema());
    if (field.is_required)
      schema["required"].push_back(field.name);
    else
      property["default"] = field.codec->write(defaults);
    schema["properties"][std::string(field.name)] = std::move(property);
  }
  return schema;
}

}  // namespace

AnyCodec choice(const Strings& names, std::size_t (*get)(const void*), void (*set)(void*, std::size_t)) {
  const auto read = [=](const Json& json, void* value, const Place& place) {
    std::string name;
    read_value(word(names), json, name, place);
    if (const auto index = index_of(names, name)) set(value, *index);
  };
  return shared({read, [=](const void* value) { return Json(names[get(value)]); },
                 [=] { return schema_of(word(names)); }});
}

AnyCodec nullable(const AnyCodec& inner, const Optional& optional, const char* absent) {
  const Json none = absent != nullptr ? Json(absent) : Json();
  const auto read = [=](const Json& json, void* held, const Place& place) {
    if (json == none || json.is_null())
      optional.reset(held);
    else
      inner->read(json, optional.emplace(held), place);
  };
  const auto write = [=](const void* held) {
    return optional.find(held) != nullptr ? inner->write(optional.find(held)) : none;
  };
  const auto schema = [=] {
    return any_of({inner->schema(), none.is_null() ? Json{{"type", "null"}} : Json{{"const", none}}});
  };
  return shared({read, write, schema});
}

AnyCodec stage(const AnyCodec& inner, const Optional& optional) {
  const auto read = [=](const Json& json, void* held, const Place& place) {
    if (!place.expect(json.is_boolean() || json.is_object(), json, "true, false or an object")) return;
    if (json == false)
      optional.reset(held);
    else
      inner->read(json == true ? Json::object() : json, optional.emplace(held), place);
  };
  const auto write = [=](const void* held) {
    return optional.find(held) != nullptr ? inner->write(optional.find(held)) : Json(false);
  };
  return shared({read, write, [=] { return any_of({inner->schema(), schema_of(flag())}); }});
}

AnyCodec list(const AnyCodec& item, const Sequence& sequence, std::size_t most) {
  const auto read = [=](const Json& json, void* items, const Place& place) {
    if (!place.expect(
            json.is_array() && json.size() <= most, json,
            fmt::format("a list, within the limit of {} items", format_limit(static_cast<double>(most)))))
      return;
    sequence.make(items, json.size());
    for (std::size_t i = 0; i < json.size(); ++i) item->read(json[i], sequence.item(items, i), place[i]);
  };
  const auto write = [=](const void* items) {
    return write_items(item, items, sequence.size(items), sequence.item);
  };
  const auto schema = [=] { return Json{{"type", "array"}, {"items", item->schema()}, {"maxItems", most}}; };
  return shared({read, write, schema});
}

AnyCodec pair(const AnyCodec& item, void* (*item_at)(void*, std::size_t)) {
  const auto read = [=](const Json& json, void* items, const Place& place) {
    if (!place.expect(json.is_array() && json.size() == 2, json, "a list of two values")) return;
    for (std::size_t i = 0; i < 2; ++i) item->read(json[i], item_at(items, i), place[i]);
  };
  const auto schema = [=] {
    return Json{{"type", "array"}, {"items", item->schema()}, {"minItems", 2}, {"maxItems", 2}};
  };
  return shared({read, [=](const void* items) { return write_items(item, items, 2, item_at); }, schema});
}

AnyCodec named(const AnyCodec& item, const Sequence& sequence, std::size_t most) {
  const auto read = [=](const Json& json, void* items, const Place& place) {
    if (!place.expect(
            json.is_object() && json.size() <= most, json,
            fmt::format("an object, within the limit of {} names", format_limit(static_cast<double>(most)))))
      return;
    sequence.make(items, json.size() - json.count(""));
    std::size_t count = 0;
    for (const auto& [name, value] : json.items()) {
      if (!place.expect(!name.empty(), name, "keyed by names")) continue;
      sequence.name(items, count) = name;
      item->read(value, sequence.item(items, count++), place / name);
    }
  };
  const auto write = [=](const void* items) {
    Json json = Json::object();
    for (std::size_t i = 0; i < sequence.size(items); ++i)
      json[sequence.name(unlocked(items), i)] = item->write(sequence.item(unlocked(items), i));
    return json;
  };
  const auto schema = [=] {
    return Json{{"type", "object"}, {"additionalProperties", item->schema()}, {"maxProperties", most}};
  };
  return shared({read, write, schema});
}

AnyCodec member(const AnyCodec& value, const std::function<void*(void*)>& locate) {
  const auto read = [=](const Json& json, void* owner, const Place& place) {
    value->read(json, locate(owner), place);
  };
  return shared({read, [=](const void* owner) { return value->write(locate(unlocked(owner))); },
                 [=] { return value->schema(); }});
}

AnyCodec object(std::vector<Field> fields, const void* (*defaults)()) {
  const auto all = std::make_shared<const std::vector<Field>>(std::move(fields));
  const auto read = [=](const Json& json, void* owner, const Place& place) {
    read_fields(*all, json, owner, place);
  };
  return shared({read, [=](const void* owner) { return write_fields(*all, owner); },
                 [=] { return describe_fields(*all, defaults()); }});
}

}  // namespace kardia::codec::untyped
