// The page of the protocol, from its schema.
#include <nlohmann/json.hpp>

#include "kardia/protocol/protocol.hpp"
#include "kardia/text/limit_text.hpp"
#include "pages.hpp"

namespace kardia::reference {
namespace {

constexpr const char* introduction = R"(# The protocol

A protocol is the file that describes your study: where the recordings are, and what to compute. It is written in JSON,
and may have comments. The only setting that a study must have is `subjects.beats`. `kardia-cli init` writes a first
protocol for you, and [configs/](../configs) has ready ones to copy. [The glossary](glossary.md) explains the terms.

- A dot in a name below stands for nesting: `hrv.spectrum.method` is written `"hrv": {"spectrum": {"method": "welch"}}`.
  `epochs[]` means that `epochs` is a list, and that each of its items takes these settings.
- Paths are relative to the folder that holds the protocol.
- An unknown setting or a value out of range is an error, and nothing runs.
- Write numbers without the commas that the limits below have. `null` means that a setting is not set.
- An analysis such as `dfa.crossover` takes `false` to turn it off, `true` to turn it on with its defaults, or its own
  settings in braces.
- `--set dotted.key=VALUE` changes a setting for one command. Name an item of a list by its name, as in
  `--set epochs.rest.end=240`, or by its position, counted from 0. The value `null` removes a setting.
- A subject's id and the levels of its factors identify one recording. Ids are text, so `007` stays `007`.
- To have an editor complete the settings, save the output of `kardia-cli schema` as a file, and name that file under the
  key `"$schema"`.
)";

std::string accepted(const Json& schema);

std::string accepted_range(const Json& schema) {
  const auto bound = [&](const char* key) { return format_limit(schema[key].get<double>()); };
  if (!schema.contains("minimum"))
    return "above " + bound("exclusiveMinimum") + ", up to " + bound("maximum");
  return schema["minimum"] == schema["maximum"] ? bound("minimum")
                                                : bound("minimum") + " to " + bound("maximum");
}

// A list of the form before it is not spelled out again.
std::string accepted_alternatives(const Json& alternatives) {
  Strings forms;
  Json last;
  for (const Json& form : alternatives) {
    add_unique(forms, form.contains("items") && form["items"] == last ? "a list of those" : accepted(form));
    last = form;
  }
  return join(forms, ", or ");
}

std::string accepted(const Json& schema) {
  if (schema.contains("anyOf")) return accepted_alternatives(schema["anyOf"]);
  Strings words;
  for (const Json& word : schema.value("enum", Json::array())) words.push_back(code(word.get<std::string>()));
  if (!words.empty()) return join(words, ", ");
  if (schema.contains("const")) return code(schema["const"].get<std::string>());
  const Json& type = schema["type"];
  if (type == "number" || type == "integer") return accepted_range(schema);
  if (type == "array" && schema["items"].is_array()) return "[low, high]";
  if (type == "array")
    return (schema.contains("minItems") ? "two values (" : "a list (") + accepted(schema["items"]) + ")";
  if (type == "object")
    return schema.contains("properties") || !schema.contains("additionalProperties")
               ? "settings in braces"
               : "names, each with its value (" + accepted(schema["additionalProperties"]) + ")";
  return type == "boolean" ? "`true`, `false`" : (type == "null" ? "`null`" : "text");
}

void add_rows(const Json& schema, const std::string& path, std::string& text) {
  for (const Json& form : schema.value("anyOf", Json::array())) add_rows(form, path, text);
  if (schema.contains("items") && schema["items"].is_object()) add_rows(schema["items"], path + "[]", text);
  if (schema.value("additionalProperties", Json()).is_object())
    add_rows(schema["additionalProperties"], path + ".NAME", text);
  if (!schema.contains("properties")) return;
  for (const auto& [key, setting] : schema["properties"].items()) {
    std::string name = path;
    name.append(path.empty() ? "" : ".").append(key);
    std::string nested;
    add_rows(setting, name, nested);
    std::string usual = setting.contains("default") ? code(setting["default"].dump()) : "required";
    if (setting.value("default", Json()).is_object() && key != "ranges" && !nested.empty())
      usual = "as below";
    text +=
        table_row({code(name), accepted(setting), usual, setting["description"].get<std::string>()}) + nested;
  }
}

}  // namespace

std::string protocol_page() {
  const Json schema = Json::parse(protocol_schema());
  const std::string head = table_head({"setting", "takes", "default", "meaning"});
  std::string text = introduction;
  Json plain;
  for (const auto& [key, setting] : schema["properties"].items()) {
    std::string rows;
    add_rows(setting, key, rows);
    const Json usual = setting.value("default", Json());
    if (!rows.empty()) {
      text.append("\n## ").append(key).append("\n\n").append(setting["description"].get<std::string>());
      if (setting.contains("anyOf")) text += usual == false ? " Off by default." : " On by default.";
      text.append("\n").append(head).append(rows);
    } else if (key != "$schema") {
      plain["properties"][key] = setting;
    }
  }
  text += "\n## Others\n" + head;
  add_rows(plain, "", text);
  return text;
}

}  // namespace kardia::reference
