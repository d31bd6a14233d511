#include "kardia/protocol/json.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "kardia/containers/encoding.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

std::string hint_at(std::string_view text, std::size_t byte) {
  const std::string_view before = trim(text.substr(0, byte - 1));
  const std::string_view here = text.substr(std::min(byte - 1, text.size()), 3);
  if (before.ends_with(',') && (here.starts_with('}') || here.starts_with(']')))
    return "; remove the comma before it";
  if (here.starts_with('\'') || here == "“" || here == "”") return "; use straight double quotes";
  return before.ends_with('\\') ? "; write paths with /" : "";
}

// An item of a list is named by its position from 0, or by its "name".
Json& item_of(Json& list, const std::string& key) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (key == std::to_string(i) || (list[i].contains("name") && list[i]["name"] == key)) return list[i];
  }
  fail("the list has no item {}; give an item's name, or its position from 0", quote(key));
}

}  // namespace

Json parse_json(std::string_view text) {
  std::vector<std::set<std::string>> keys;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (static_cast<std::size_t>(depth) > limits::json_depth)
      fail("it is nested deeper than the limit of {} levels", limits::json_depth);
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event != Json::parse_event_t::key) return true;
    if (!keys.back().insert(parsed.get<std::string>()).second)
      fail("the key {} occurs twice in one object; keep one", quote(parsed.get<std::string>()));
    if (keys.back().size() > limits::json_items)
      fail("an object has more than the limit of {} keys", limits::json_items);
    return true;
  };
  try {
    // The watching parser takes quadratic time on a list of objects.
    if (std::count(text.begin(), text.end(), '{') > static_cast<std::ptrdiff_t>(limits::json_items))
      fail("it has more than the limit of {} objects", limits::json_items);
    return Json::parse(text, watch, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::parse_error& error) {
    const std::string_view what = error.what();
    const std::string_view before = text.substr(0, error.byte - 1);
    fail("line {}: this is not valid JSON: {}{}", std::count(before.begin(), before.end(), '\n') + 1,
         as_utf8(what.substr(what.find(": ") + 2, 200)), hint_at(text, error.byte));
  } catch (const Json::out_of_range&) {
    fail("a number is too large");
  }
}

Indices lines_of_items(std::string_view text, std::string_view key) {
  Indices lines;
  std::string_view last_top_text;
  std::size_t line = 1;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t start = at;
    const char c = text[at];
    if (c == '"') {
      for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
      if (depth == 1) last_top_text = text.substr(start + 1, at - start - 1);
    } else if (c == '/') {
      const bool is_block = text.substr(at, 2) == "/*";
      at = std::min(text.find(is_block ? "*/" : "\n", at + 2), text.size()) + (is_block ? 1 : 0);
    }
    if (c == '{' && depth == 2 && last_top_text == key) lines.push_back(line);
    depth += static_cast<int>(c == '{' || c == '[') - static_cast<int>(c == '}' || c == ']');
    const std::string_view passed = text.substr(start, at - start + 1);
    line += static_cast<std::size_t>(std::count(passed.begin(), passed.end(), '\n'));
  }
  return lines;
}

void assign_setting(Json& root, std::string_view assignment, const Json& defaults) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos || equals == 0) fail("write it as dotted.key=VALUE");
  const Strings keys = split(as_utf8(assignment.substr(0, equals)), '.');
  if (keys.size() > limits::json_depth)
    fail("it is nested deeper than the limit of {} levels", limits::json_depth);
  const std::string text = as_utf8(assignment.substr(equals + 1));
  const bool is_json =
      Json::accept(text, /*ignore_comments=*/true) || text.starts_with('{') || text.starts_with('[');
  const bool is_pattern = text.starts_with('{') && text.find('"') == std::string::npos && text.size() > 2;
  const Json value = is_json && !is_pattern ? parse_json(text) : Json(text);
  Json* node = &root;
  const Json* usual = &defaults;
  for (const std::string& key : keys) {
    // It matters whether the bands were given, so a section is not filled in for the sake of another key.
    const bool is_filled_in = usual != nullptr && usual->is_structured() && !usual->contains("bands");
    if (!node->is_structured()) *node = is_filled_in ? *usual : Json::object();
    if (&key == &keys.back() && value.is_null() && node->contains(key)) {
      node->erase(key);
      return;
    }
    node = node->is_array() ? &item_of(*node, key) : &(*node)[key];
    usual = usual != nullptr && usual->contains(key) ? &(*usual)[key] : nullptr;
  }
  *node = value;
}

}  // namespace kardia
