// How a setting is read from JSON, written back and described in the schema: all from one declaration.
// The templates only say how to reach into a type. The work is in codec.cpp, so that this header is light.
#pragma once
#include <array>
#include <functional>
#include <memory>
#include <nlohmann/json_fwd.hpp>

#include "kardia/text/error.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

using Json = nlohmann::ordered_json;

namespace codec {

// Where in the protocol a value stands.
struct Place {
  std::string path;
  Problems& problems;

  Place operator/(std::string_view key) const;
  Place operator[](std::size_t index) const;
  // Reports the value unless it `fits`.
  bool expect(bool fits, const Json& found, std::string_view wanted) const;
};

// Works on the address of a value. See codec_custom.hpp.
struct Operations;
using AnyCodec = std::shared_ptr<const Operations>;

template <class T>
struct Codec {
  AnyCodec any;
};

// A key of an object. Its codec is given the object's address.
struct Field {
  std::string_view name, help;
  AnyCodec codec;
  bool is_required = false;
};

template <class Owner>
struct FieldOf : Field {};

namespace untyped {

struct Optional {
  std::function<void*(void*)> emplace;
  std::function<void(void*)> reset;
  std::function<const void*(const void*)> find;
};

struct Sequence {
  void (*make)(void*, std::size_t);  // that many default items
  std::size_t (*size)(const void*);
  void* (*item)(void*, std::size_t);
  std::string& (*name)(void*, std::size_t) = nullptr;
};

AnyCodec choice(const Strings& names, std::size_t (*get)(const void*), void (*set)(void*, std::size_t));
AnyCodec nullable(const AnyCodec& inner, const Optional& optional, const char* absent);
AnyCodec stage(const AnyCodec& inner, const Optional& optional);
AnyCodec list(const AnyCodec& item, const Sequence& sequence, std::size_t most);
AnyCodec pair(const AnyCodec& item, void* (*item_at)(void*, std::size_t));
AnyCodec named(const AnyCodec& item, const Sequence& sequence, std::size_t most);
AnyCodec member(const AnyCodec& value, const std::function<void*(void*)>& locate);
AnyCodec object(std::vector<Field> fields, const void* (*defaults)());

template <class T>
Optional optional_of() {
  using Held = std::optional<T>;
  return {.emplace = [](void* held) -> void* { return &static_cast<Held*>(held)->emplace(); },
          .reset = [](void* held) { static_cast<Held*>(held)->reset(); },
          .find = [](const void* held) -> const void* {
            const Held& value = *static_cast<const Held*>(held);
            return value ? &*value : nullptr;
          }};
}

template <class Items>
void* item_of(void* items, std::size_t index) {
  return &(*static_cast<Items*>(items))[index];
}

template <class Items>
Sequence sequence_of() {
  return {.make = [](void* items, std::size_t size) { *static_cast<Items*>(items) = Items(size); },
          .size = [](const void* items) { return static_cast<const Items*>(items)->size(); },
          .item = item_of<Items>};
}

}  // namespace untyped

Codec<double> number(double least, double most);
// Above `floor`, up to `most`.
Codec<double> above(double floor, double most);
Codec<std::size_t> whole(std::size_t least, std::size_t most);
Codec<bool> flag();
// Not empty. A number is taken for its digits, since ids, codes and levels are often numbers.
Codec<std::string> text();
Codec<std::string> word(const Strings& choices);
// A list, or its only item.
Codec<Strings> one_or_more(const Codec<std::string>& item);

// The names are in the order of the enumerators.
template <class Enum>
Codec<Enum> choice(const Strings& names) {
  return {untyped::choice(
      names, [](const void* value) { return static_cast<std::size_t>(*static_cast<const Enum*>(value)); },
      [](void* value, std::size_t index) { *static_cast<Enum*>(value) = static_cast<Enum>(index); })};
}

// null stands for no value, and so does the word `absent`, if there is one.
template <class T>
Codec<std::optional<T>> nullable(const Codec<T>& inner, const char* absent = nullptr) {
  return {untyped::nullable(inner.any, untyped::optional_of<T>(), absent)};
}

// false (off), true (its defaults) or an object.
template <class T>
Codec<std::optional<T>> stage(const Codec<T>& inner) {
  return {untyped::stage(inner.any, untyped::optional_of<T>())};
}

template <class T>
Codec<std::vector<T>> list(const Codec<T>& item, std::size_t most = 1000) {
  return {untyped::list(item.any, untyped::sequence_of<std::vector<T>>(), most)};
}

template <class T>
Codec<std::array<T, 2>> pair(const Codec<T>& item) {
  return {untyped::pair(item.any, untyped::item_of<std::array<T, 2>>)};
}

// An object whose keys the user chooses.
template <class T>
Codec<Named<T>> named(const Codec<T>& item, std::size_t most = 1000) {
  untyped::Sequence sequence = untyped::sequence_of<Named<T>>();
  sequence.item = [](void* items, std::size_t i) -> void* {
    return &(*static_cast<Named<T>*>(items))[i].second;
  };
  sequence.name = [](void* items, std::size_t i) -> std::string& {
    return (*static_cast<Named<T>*>(items))[i].first;
  };
  return {untyped::named(item.any, sequence, most)};
}

// For a key that sets several members.
template <class Owner>
FieldOf<Owner> field(std::string_view name, const Codec<Owner>& value, std::string_view help) {
  return {{.name = name, .help = help, .codec = value.any}};
}

template <class Owner, class T>
FieldOf<Owner> field(std::string_view name, T Owner::*member, const Codec<T>& value, std::string_view help) {
  const auto locate = [member](void* owner) -> void* { return &(static_cast<Owner*>(owner)->*member); };
  return field(name, Codec<Owner>{untyped::member(value.any, locate)}, help);
}

template <class Owner>
FieldOf<Owner> required(FieldOf<Owner> declared) {
  declared.is_required = true;
  return declared;
}

template <class T>
Codec<T> object(const std::vector<FieldOf<T>>& fields) {
  return {untyped::object({fields.begin(), fields.end()}, []() -> const void* {
    static const T defaults{};
    return &defaults;
  })};
}

}  // namespace codec
}  // namespace kardia
