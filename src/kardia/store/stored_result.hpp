// A subject's result.json.
#pragma once
#include "kardia/analysis/subject.hpp"

namespace kardia {

// Of result.json and run.json. A change that an older program would misread raises it, and brings a
// migration.
inline constexpr int format_version = 1;

// Thrown for a format from the future, which must be neither read nor overwritten.
class NewerFormat : public std::runtime_error {
 public:
  NewerFormat(const Path& file, double version);
};

struct StoredPart {
  SubjectResult result;
  std::map<std::string, std::string> csv;  // each table's rows
};

// Prints them, once for the subject's files and the study's.
StoredPart with_csv(SubjectResult result);

std::string result_as_json(const SubjectResult& result);
// None if it is damaged.
std::optional<SubjectResult> parse_result(std::string_view json, const Path& file);

std::string inputs_as_json(const std::vector<InputFile>& inputs);

}  // namespace kardia
