#include "kardia/store/stored_result.hpp"

#include <rapidjson/reader.h>

#include <array>
#include <utility>

#include "kardia/output/csv.hpp"
#include "kardia/output/json_writer.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/text/build_info.hpp"

namespace kardia {
namespace {

// Builds the tables as the text goes by. A tree of a day's windows would take many times their memory.
class ResultReader : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, ResultReader> {
 public:
  SubjectResult result;
  double version = 0;
  bool is_at_views = false;

  // NOLINTBEGIN(readability-identifier-naming): RapidJSON calls these by name
  bool Null() { return number(no_value); }
  bool RawNumber(const char* digits, std::size_t size, bool /*is_fleeting*/) {
    const auto value = parse_number({digits, size});
    return value && number(*value);
  }
  bool String(const char* text, std::size_t size, bool /*is_fleeting*/) { return string({text, size}); }
  bool Key(const char* name, std::size_t size, bool /*is_fleeting*/) { return key({name, size}); }
  bool StartObject() {
    if (keys_[1] == "inputs") result.inputs.emplace_back();
    return ++depth_ < keys_.size();
  }
  bool EndObject(std::size_t /*members*/) { return depth_-- > 0; }
  bool StartArray() { return ++depth_ < keys_.size(); }
  bool EndArray(std::size_t /*items*/) {
    const bool ends_row = table_ != nullptr && depth_ == 5;
    --depth_;
    return !ends_row || std::exchange(cells_, 0) == table_->columns().size();
  }
  // NOLINTEND(readability-identifier-naming)

 private:
  bool string(std::string_view text) {
    if (table_ != nullptr) {
      table_->add(text);
      ++cells_;
    } else if (keys_[1] == "tables") {
      columns_.emplace_back(text);
    } else if (keys_[1] == "inputs" && !result.inputs.empty()) {
      (keys_[3] == "file" ? result.inputs.back().file : result.inputs.back().sha256) = text;
    } else if (is_one_of(keys_[1], {"errors", "warnings"})) {
      (keys_[1] == "errors" ? result.errors : result.warnings).emplace_back(text);
    } else if (is_one_of(keys_[1], {"subject", "recipe"})) {
      (keys_[1] == "subject" ? result.id : result.recipe) = text;
    }
    return true;
  }

  bool key(std::string_view name) {
    keys_.at(depth_) = name;
    is_at_views = depth_ == 1 && name == "views";
    table_ = nullptr;
    if (keys_[1] == "tables" && depth_ == 3 && name == "rows")
      table_ = &(result.tables[keys_[2]] = Table(std::exchange(columns_, {})));
    return !is_at_views && (table_ == nullptr || !table_->columns().empty());
  }

  bool number(double value) {
    if (depth_ == 1 && keys_[1] == "format_version") version = value;
    if (table_ != nullptr) table_->add(value);
    cells_ += table_ != nullptr ? 1 : 0;
    return true;
  }

  std::array<std::string, 8> keys_;
  std::size_t depth_ = 0, cells_ = 0;
  Strings columns_;
  Table* table_ = nullptr;
};

}  // namespace

NewerFormat::NewerFormat(const Path& file, double version)
    : std::runtime_error(fmt::format("{} has format version {}, and this program reads up to {}; install a "
                                     "newer kardia-cli, or choose another folder",
                                     path_text(file), version, format_version)) {}

std::string inputs_as_json(const std::vector<InputFile>& inputs) {
  Strings items;
  for (const InputFile& input : inputs)
    items.push_back(JsonObject()
                        .text("file", input.file)
                        .raw("sha256", input.sha256.empty() ? "null" : json_text(input.sha256))
                        .close());
  return json_list(items, ",\n");
}

StoredPart with_csv(SubjectResult result) {
  StoredPart part{.result = std::move(result)};
  for (const auto& [name, table] : part.result.tables)
    if (name != digests_table && name != methods_table && name != trials_table)
      part.csv[name] = csv_rows(table);
  return part;
}

std::string result_as_json(const SubjectResult& result) {
  return JsonObject(",\n")
             .number("format_version", format_version)
             .text("program_version", program_version)
             .text("subject", result.id)
             .text("recipe", result.recipe)
             .raw("inputs", inputs_as_json(result.inputs))
             .texts("errors", result.errors)
             .texts("warnings", result.warnings)
             .tables("tables", result.tables)
             .raw("views", result.views)
             .close() +
         "\n";
}

std::optional<SubjectResult> parse_result(std::string_view json, const Path& file) {
  // An editor may have added a byte-order mark.
  if (json.starts_with("\xEF\xBB\xBF")) json.remove_prefix(3);
  ResultReader reader;
  // In place, since RapidJSON 1.1's own buffer does arithmetic on a null pointer. Numbers come as text, since
  // its conversion of them is either slow or not exact.
  constexpr unsigned manner = rapidjson::kParseInsituFlag | rapidjson::kParseNumbersAsStringsFlag |
                              rapidjson::kParseValidateEncodingFlag;
  // With room behind, since it reads all the bytes of a character before it looks for the end.
  std::string scratch(json.size() + 4, '\0');
  json.copy(scratch.data(), json.size());
  rapidjson::InsituStringStream stream(scratch.data());
  rapidjson::Reader().Parse<manner>(stream, reader);
  if (reader.version > format_version) throw NewerFormat(file, reader.version);
  // The views come last, and only the report's page reads them. No text holds this key with its quotes bare.
  const std::size_t key = json.rfind("\"views\":");
  if (reader.version < 1 || !reader.is_at_views || key == std::string_view::npos) return std::nullopt;
  const std::string_view rest = trim(json.substr(key + 8));
  const std::string_view views = trim(rest.substr(0, rest.size() - 1));
  if (!rest.ends_with('}') || !views.ends_with(']') || !json.ends_with("}\n")) return std::nullopt;
  // A power cut can leave zeros in the middle of a file.
  if (views.find('\0') != std::string_view::npos) return std::nullopt;
  reader.result.views = views;
  return std::move(reader.result);
}

}  // namespace kardia
