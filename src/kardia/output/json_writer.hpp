// JSON written straight from tables, with every digit, and safe inside an HTML script element.
#pragma once
#include "kardia/model/table.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

std::string json_text(std::string_view text);
std::string json_list(const Strings& items, std::string_view separator = ",");

// {"columns": [...], "rows": [[...], ...]}, a row a line.
std::string table_as_json(const Table& table);
// One object for each row.
Strings rows_as_json(const Table& table);

class JsonObject {
 public:
  // `separator` stands between the members.
  explicit JsonObject(std::string_view separator = ",") : separator_(separator) {}
  JsonObject& raw(std::string_view key, std::string_view json);
  JsonObject& text(std::string_view key, std::string_view value);
  JsonObject& texts(std::string_view key, const Strings& values);
  JsonObject& tables(std::string_view key, const Tables& tables);
  JsonObject& number(std::string_view key, double value);
  JsonObject& numbers(std::string_view key, NumberSpan values);
  JsonObject& flag(std::string_view key, bool value) { return raw(key, value ? "true" : "false"); }
  std::string close() { return std::move(json_.append("}")); }

 private:
  std::string_view separator_;
  std::string json_ = "{";
};

}  // namespace kardia
