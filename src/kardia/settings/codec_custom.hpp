// For settings with a form of their own, and for running a codec. It is heavy, so few files include it.
#pragma once
#include <nlohmann/json.hpp>

#include "kardia/settings/codec.hpp"

namespace kardia::codec {

struct Operations {
  std::function<void(const Json&, void*, const Place&)> read;
  std::function<Json(const void*)> write;
  std::function<Json()> schema;
};

template <class T, class Read, class Write, class Schema>
Codec<T> custom(Read reader, Write writer, Schema describe) {
  return {std::make_shared<const Operations>(Operations{
      .read = [reader](const Json& json, void* value,
                       const Place& place) { reader(json, *static_cast<T*>(value), place); },
      .write = [writer](const void* value) -> Json { return writer(*static_cast<const T*>(value)); },
      .schema = describe})};
}

template <class T>
void read_value(const Codec<T>& codec, const Json& json, T& value, const Place& place) {
  codec.any->read(json, &value, place);
}

template <class T>
Json write_value(const Codec<T>& codec, const T& value) {
  return codec.any->write(&value);
}

template <class T>
Json schema_of(const Codec<T>& codec) {
  return codec.any->schema();
}

Json any_of(std::initializer_list<Json> schemas);

// A key that takes null, one text or several.
template <class Owner>
Codec<Owner> first_and_more(std::optional<std::string> Owner::*first, Strings Owner::*more) {
  const auto one = nullable(text());
  const auto several = list(text());
  return custom<Owner>(
      [=](const Json& json, Owner& owner, const Place& place) {
        if (!json.is_array()) return read_value(one, json, owner.*first, place);
        read_value(several, json, owner.*more, place);
        if (!place.expect(!(owner.*more).empty(), json, "a list with something in it")) return;
        owner.*first = (owner.*more).front();
        (owner.*more).erase((owner.*more).begin());
      },
      [=](const Owner& owner) {
        Strings all = owner.*more;
        all.insert(all.begin(), (owner.*first).value_or(""));
        return all.size() > 1 ? write_value(several, all) : write_value(one, owner.*first);
      },
      [=] {
        return any_of({schema_of(one), schema_of(several)});
      });
}

}  // namespace kardia::codec
