// A file's content, unpacked and ready to be recognised.
#pragma once
#include "kardia/core/error.hpp"
#include "kardia/core/file.hpp"

namespace kardia {

struct Source {
  Path path;  // to find companions, such as a WFDB header
  std::string bytes;
};

// Undoes gzip, if `bytes` are packed.
std::string unpacked(std::string bytes, std::size_t limit = limits::unpacked_bytes);
// The size that a zlib stream unpacks to, after checking its checksum.
std::size_t unpacked_size(std::string_view stream, std::size_t limit);

// Puts the file's name before any error of `read`.
template <class Kind = Error, class Read>
auto naming_file(std::string_view name, const Read& read) {
  try {
    return read();
  } catch (const std::bad_alloc&) {
    fail<Kind>("{}: there is not enough memory for it", name);
  } catch (const std::exception& error) {
    Strings lines = split(error.what(), '\n');
    for (std::string& line : lines)
      line = fmt::format("{}{} {}", name, line.starts_with("line ") ? ',' : ':', line);
    throw Kind(join(lines, "\n"));
  }
}

}  // namespace kardia
