// A first protocol, for a folder of files or for an analysis saved by KARDIA.
#pragma once
#include <map>

#include "kardia/protocol/protocol.hpp"

namespace kardia {

// Files to write, by their path within the output folder.
using NewFiles = std::map<std::string, std::string>;

// Overwrites nothing.
void initialise_study(const Path& source, const Path& output, const Strings& assignments);

// `assignments` say how the files are read, and go into the protocol.
std::string protocol_for_folder(const Path& source, const Path& output, const Strings& assignments);
NewFiles study_from_saved_analysis(const Path& file);

// Letters that start every id, as in "sub01", may be left in the pattern.
enum class IdForm { whole, bare };

// Patterns that give each of these files a subject, and factors where the names vary in other ways.
Strings infer_patterns(const Strings& files, IdForm id_form);

}  // namespace kardia
