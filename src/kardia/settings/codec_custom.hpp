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

}  // namespace kardia::codec
