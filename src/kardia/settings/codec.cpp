// The codecs of single values.
#include "kardia/settings/codec.hpp"

#include <cmath>

#include "kardia/settings/codec_custom.hpp"
#include "kardia/text/limit_text.hpp"

namespace kardia::codec {
namespace {

// Writes 300, not 300.0.
Json plain_number(double value) {
  return value == std::floor(value) && std::abs(value) < 1e15 ? Json(static_cast<std::int64_t>(value))
                                                              : Json(value);
}

enum class Floor { included, excluded };

Codec<double> bounded(double least, double most, Floor floor) {
  const bool includes_least = floor == Floor::included;
  return custom<double>(
      [=](const Json& json, double& value, const Place& place) {
        const double found = json.is_number() ? json.get<double>() : std::nan("");
        const bool fits = found <= most && (includes_least ? found >= least : found > least);
        if (fits)
          value = found;
        else
          place.expect(false, json,
                       fmt::format("a number {} {} up to the limit of {}", includes_least ? "from" : "above",
                                   format_limit(least), format_limit(most)));
      },
      plain_number,
      [=] {
        return Json{{"type", "number"},
                    {includes_least ? "minimum" : "exclusiveMinimum", plain_number(least)},
                    {"maximum", plain_number(most)}};
      });
}

}  // namespace

Place Place::operator/(std::string_view key) const {
  return {path + (path.empty() ? "" : ".") + std::string(key), problems};
}

Place Place::operator[](std::size_t index) const { return {fmt::format("{}[{}]", path, index), problems}; }

bool Place::expect(bool fits, const Json& found, std::string_view wanted) const {
  if (fits) return true;
  std::string shown = found.is_string() ? quote(found.get<std::string>()) : found.dump(-1, ' ', true);
  if (shown.size() > 70) shown = shown.substr(0, 60) + "...";
  problems.add("{} must be {}, not {}", path, wanted, shown);
  return false;
}

Codec<double> number(double least, double most) { return bounded(least, most, Floor::included); }
Codec<double> above(double floor, double most) { return bounded(floor, most, Floor::excluded); }

Codec<std::size_t> whole(std::size_t least, std::size_t most) {
  return custom<std::size_t>(
      [=](const Json& json, std::size_t& value, const Place& place) {
        const double found = json.is_number() ? json.get<double>() : -1;
        const bool fits = found == std::floor(found) && found >= static_cast<double>(least) &&
                          found <= static_cast<double>(most);
        place.expect(
            fits, json,
            fmt::format("a whole number from {} up to the limit of {}",
                        format_limit(static_cast<double>(least)), format_limit(static_cast<double>(most))));
        if (fits) value = static_cast<std::size_t>(found);
      },
      [](std::size_t value) { return Json(value); },
      [=] {
        return Json{{"type", "integer"}, {"minimum", least}, {"maximum", most}};
      });
}

Codec<bool> flag() {
  return custom<bool>(
      [](const Json& json, bool& value, const Place& place) {
        if (place.expect(json.is_boolean(), json, "true or false")) value = json.get<bool>();
      },
      [](bool value) { return Json(value); },
      [] {
        return Json{{"type", "boolean"}};
      });
}

Codec<std::string> text() {
  return custom<std::string>(
      [](const Json& json, std::string& value, const Place& place) {
        const std::string found =
            json.is_string() ? json.get<std::string>() : (json.is_number() ? json.dump() : "");
        if (place.expect(!found.empty() && found.find('\0') == std::string::npos, json, "some text"))
          value = found;
      },
      [](const std::string& value) { return Json(value); },
      [] {
        return Json{{"type", {"string", "number"}}, {"minLength", 1}};
      });
}

Codec<std::string> word(const Strings& choices) {
  return custom<std::string>(
      [=](const Json& json, std::string& value, const Place& place) {
        if (json.is_string() && contains(choices, json.get<std::string>()))
          value = json.get<std::string>();
        else
          place.expect(false, json, "one of " + quote_list(choices));
      },
      [](const std::string& value) { return Json(value); },
      [=] {
        return Json{{"enum", choices}};
      });
}

Json any_of(std::initializer_list<Json> schemas) { return {{"anyOf", std::vector<Json>(schemas)}}; }

Codec<Strings> one_or_more(const Codec<std::string>& item) {
  const Codec<Strings> many = list(item, 1'000'000);
  return custom<Strings>(
      [=](const Json& json, Strings& values, const Place& place) {
        if (json.is_array()) return read_value(many, json, values, place);
        values.resize(1);
        read_value(item, json, values[0], place);
      },
      [=](const Strings& values) { return write_value(many, values); },
      [=] {
        return any_of({schema_of(item), schema_of(many)});
      });
}

}  // namespace kardia::codec
