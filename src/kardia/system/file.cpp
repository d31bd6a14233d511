#include "kardia/system/file.hpp"

namespace kardia {

void check_file_size(std::size_t size, std::size_t limit) {
  if (size > limit) fail("it is larger than the limit of {} MiB a file; split it", limit / limits::mebibyte);
}

std::string read_rest(const OpenFile& file, std::size_t limit) {
  const std::size_t stated = file.size();
  check_file_size(stated, limit);
  std::string bytes(stated > 0 ? stated + 1 : 65537, '\0');
  for (std::size_t size = 0;;) {
    if (size == bytes.size()) bytes.resize(std::min(2 * size, limit + 1));
    const std::size_t got = file.read(std::span(bytes).subspan(size));
    size += got;
    check_file_size(size, limit);
    // The buffer has a byte to spare, so a read that stops at the stated size has met the end.
    if (got == 0 || size == stated) {
      bytes.resize(size);
      return bytes;
    }
  }
}

std::string read_file(const Path& path, std::size_t limit) {
  if (path == "-") return read_rest(OpenFile::standard_input(), limit);
  const OpenFile file(path, Opening::read);
  if (!file.is_open()) fail("cannot be opened: {}", system_reason());
  return read_rest(file, limit);
}

std::string with_file_name(std::string_view name, std::string_view message) {
  Strings lines = split(message, '\n');
  for (std::string& line : lines)
    line = fmt::format("{}{} {}", name, line.starts_with("line ") ? ',' : ':', line);
  return join(lines, "\n");
}

}  // namespace kardia
