#include "kardia/output/json_writer.hpp"
#include "kardia/output/row_printer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace kardia {
namespace {

void append_text(std::string& out, std::string_view text) {
  const auto is_plain = [](char c) {
    return c != '"' && c != '\\' && c != '<' && static_cast<unsigned char>(c) >= ' ';
  };
  const auto plain =
      static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_plain) - text.begin());
  out += '"';
  out += text.substr(0, plain);
  for (const char c : text.substr(plain)) {
    if (is_plain(c))
      out += c;
    else if (c == '"' || c == '\\')
      out.append({'\\', c});
    else
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
  }
  out += '"';
}

char* print_json_number(char* out, double value) {
  return std::isfinite(value) ? fmt::format_to(out, FMT_COMPILE("{}"), value + 0.0)
                              : std::copy_n("null", 4, out);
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

void append_texts(std::string& out, const Strings& values) {
  out += '[';
  for (const std::string& value : values) {
    if (&value != values.data()) out += ',';
    append_text(out, value);
  }
  out += ']';
}

void append_table(std::string& out, const Table& table) {
  append_texts(out.append("{\"columns\":"), table.columns());
  append_rows(out.append(",\"rows\":["), table, {.before = "\n[", .after = "],"}, append_text,
              print_json_number);
  if (table.rows() > 0) out.pop_back();
  out += "]}";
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
  std::string out;
  append_table(out, table);
  return out;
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

JsonObject& JsonObject::text(std::string_view key, std::string_view value) {
  append_text(raw(key, "").json_, value);
  return *this;
}

JsonObject& JsonObject::texts(std::string_view key, const Strings& values) {
  append_texts(raw(key, "").json_, values);
  return *this;
}

JsonObject& JsonObject::tables(std::string_view key, const Tables& tables) {
  std::size_t cells = 0;
  for (const auto& [name, table] : tables) cells += table.rows() * table.columns().size();
  json_.reserve(json_.size() + 12 * cells + 2048);
  raw(key, "{");
  std::string_view separator;
  for (const auto& [name, table] : tables) {
    append_text(json_.append(std::exchange(separator, ",\n")), name);
    append_table(json_ += ':', table);
  }
  json_ += '}';
  return *this;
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
