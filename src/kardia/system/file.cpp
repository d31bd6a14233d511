#include "kardia/system/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <utility>

#include "kardia/text/error.hpp"

namespace kardia {

Descriptor::~Descriptor() { close(); }

bool Descriptor::close() { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }

std::string system_reason() { return std::generic_category().message(errno); }

void check_file_size(std::size_t size, std::size_t limit) {
  if (size > limit) fail("it is larger than the limit of {} MiB a file; split it", limit / limits::mebibyte);
}

std::string read_rest(int descriptor, std::size_t limit) {
  struct stat status {};
  const std::size_t stated = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)
                                 ? static_cast<std::size_t>(status.st_size)
                                 : 0;
  check_file_size(stated, limit);
  std::string bytes(stated > 0 ? stated + 1 : 65537, '\0');
  for (std::size_t size = 0;;) {
    if (size == bytes.size()) bytes.resize(std::min(2 * size, limit + 1));
    const ssize_t got = read(descriptor, bytes.data() + size, bytes.size() - size);
    if (got < 0 && errno != EINTR) fail("cannot be read: {}", system_reason());
    size += static_cast<std::size_t>(std::max<ssize_t>(got, 0));
    check_file_size(size, limit);
    // The buffer has a byte to spare, so a read that stops at the stated size has met the end.
    if (got == 0 || (got > 0 && size == stated)) {
      bytes.resize(size);
      return bytes;
    }
  }
}

std::string read_file(const Path& path, std::size_t limit) {
  if (path.native() == "-") return read_rest(STDIN_FILENO, limit);
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() < 0) fail("cannot be opened: {}", system_reason());
  return read_rest(file.get(), limit);
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
  }
  return true;
}

std::string with_file_name(std::string_view name, std::string_view message) {
  Strings lines = split(message, '\n');
  for (std::string& line : lines)
    line = fmt::format("{}{} {}", name, line.starts_with("line ") ? ',' : ':', line);
  return join(lines, "\n");
}

Path without_gz(Path file) { return file.extension() == ".gz" ? file.replace_extension() : file; }

std::string stem_of(const Path& file) { return without_gz(file).stem(); }

}  // namespace kardia
