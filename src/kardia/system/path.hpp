// The names of files.
#pragma once
#include <filesystem>
#include <string>

namespace kardia {

using Path = std::filesystem::path;

// The path in UTF-8, whatever the system spells its names in. A name that is no UTF-8, which POSIX allows,
// keeps its bytes, so that the text still leads to the file.
inline std::string path_text(const Path& path) {
  const std::u8string text = path.generic_u8string();
  return {reinterpret_cast<const char*>(text.data()), text.size()};
}

// The name that a file has once it is unpacked.
inline Path without_gz(Path file) { return file.extension() == ".gz" ? file.replace_extension() : file; }
// A file's name without its folder, its extension and any .gz.
inline std::string stem_of(const Path& file) { return path_text(without_gz(file).stem()); }

}  // namespace kardia
