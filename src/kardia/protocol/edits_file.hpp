// Reads a table of edits.
#pragma once
#include "kardia/model/edit.hpp"
#include "kardia/system/file.hpp"

namespace kardia {

struct EditRow {
  Named<std::string> where;  // its cells for the subject and for factors, unless they are empty
  Edit edit;
};

// `name` is the file's in messages. Throws a UsageError with every problem. Columns of other names are taken
// for factors.
std::vector<EditRow> read_edits(const Path& path, const std::string& name);

}  // namespace kardia
