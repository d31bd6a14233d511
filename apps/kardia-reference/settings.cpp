// The page of the protocol, from its schema.
#include <nlohmann/json.hpp>

#include "kardia/protocol/protocol.hpp"
#include "pages.hpp"

namespace kardia::reference {
namespace {

constexpr const char* introduction = R"(# The protocol

A protocol is a JSON file, in which comments are allowed. A study needs only `subjects.beats`. Paths are relative
to the protocol. An unknown key or a value out of range is an error, and nothing runs. [configs/](../configs) has
ready protocols to copy.

- A stage that takes an object also takes `false` (off) or `true` (its defaults).
- `--set dotted.key=VALUE` overrides a setting. An item of a list is reached by its name or by its position from 0,
  as in `--set epochs.rest.end=240`. The value `null` removes a key.
- A subject and its factors' levels identify one recording. Ids are text: `007` stays `007`.
- For completion in an editor, save `kardia-cli schema` as a file and name that file under the key `"$schema"`.
)";

std::string accepted(const Json& schema) {
  Strings forms;
  for (const Json& form : schema.value("anyOf", Json::array())) add_unique(forms, accepted(form));
  for (const Json& word : schema.value("enum", Json::array())) forms.push_back(code(word.get<std::string>()));
  if (!forms.empty()) return join(forms, schema.contains("enum") ? ", " : "; ");
  if (schema.contains("const")) return code(schema["const"].get<std::string>());
  const Json& type = schema["type"];
  if (type == "number" || type == "integer") {
    const auto bound = [&](const char* key) { return format_number(schema[key].get<double>()); };
    return (schema.contains("minimum") ? bound("minimum") + " to "
                                       : "above " + bound("exclusiveMinimum") + ", up to ") +
           bound("maximum");
  }
  if (type == "array" && schema["items"].is_array()) return "[low, high]";
  if (type == "array")
    return (schema.contains("minItems") ? "two of (" : "a list of (") + accepted(schema["items"]) + ")";
  if (type == "object")
    return schema.contains("properties") || !schema.contains("additionalProperties")
               ? "object"
               : "names, each with (" + accepted(schema["additionalProperties"]) + ")";
  return type == "boolean" ? "true, false" : (type == "null" ? "null" : "text");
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
