#include "kardia/output/json_writer.hpp"
#include "kardia/output/row_printer.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>

namespace kardia {
namespace {

void append_text(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (c == '"' || c == '\\')
      out.append({'\\', c});
    else if (static_cast<unsigned char>(c) < ' ' || c == '<')
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
    else
      out += c;
  }
  out += '"';
}

char* print_json_number(char* out, double value) {
  return std::isfinite(value) ? print_exact(out, value) : std::copy_n("null", 4, out);
}

void append_exact(std::string& out, double value) {
  std::array<char, number_room> digits{};
  out.append(digits.data(),
             static_cast<std::size_t>(print_json_number(digits.data(), value) - digits.data()));
}

void append_cell(std::string& out, const Table& table, std::size_t row, std::size_t column) {
  if (table.is_text(row, column))
    append_text(out, table.text(row, column));
  else
    append_exact(out, table.number(row, column));
}

std::string text_list(const Strings& values) {
  Strings items;
  for (const std::string& value : values) items.push_back(json_text(value));
  return json_list(items);
}

}  // namespace

std::string json_text(std::string_view text) {
  std::string out;
  append_text(out, text);
  return out;
}

std::string json_list(const Strings& items, std::string_view separator) {
  return "[" + join(items, separator) + "]";
}

std::string table_as_json(const Table& table) {
  std::string out = "{\"columns\":" + text_list(table.columns()) + ",\"rows\":[";
  append_rows(out, table, {.before = "\n[", .after = "],"}, append_text, print_json_number);
  if (table.rows() > 0) out.pop_back();
  out += "]}";
  return out;
}

std::string tables_as_json(const Tables& tables) {
  JsonObject object(",\n");
  for (const auto& [name, table] : tables) object.raw(name, table_as_json(table));
  return object.close();
}

Strings rows_as_json(const Table& table) {
  Strings rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    JsonObject object;
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
      std::string cell;
      append_cell(cell, table, row, column);
      object.raw(table.columns()[column], cell);
    }
    rows.push_back(object.close());
  }
  return rows;
}

JsonObject& JsonObject::raw(std::string_view key, std::string_view json) {
  if (json_.size() > 1) json_ += separator_;
  append_text(json_, key);
  json_.append(":").append(json);
  return *this;
}

JsonObject& JsonObject::texts(std::string_view key, const Strings& values) {
  return raw(key, text_list(values));
}

JsonObject& JsonObject::number(std::string_view key, double value) {
  append_exact(raw(key, "").json_, value);
  return *this;
}

JsonObject& JsonObject::numbers(std::string_view key, NumberSpan values) {
  raw(key, "[");
  const std::size_t start = json_.size();
  json_.resize(start + values.size() * (number_room + 1));
  char* at = json_.data() + start;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i > 0) *at++ = ',';
    at = print_json_number(at, values[i]);
  }
  json_.resize(static_cast<std::size_t>(at - json_.data()));
  json_ += ']';
  return *this;
}

}  // namespace kardia
