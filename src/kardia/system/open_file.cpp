#include "kardia/system/open_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <utility>

#include "kardia/text/error.hpp"

namespace kardia {
namespace {

int flags_for(Opening opening) {
  if (opening == Opening::read) return O_RDONLY;
  if (opening == Opening::peek) return O_RDONLY | O_NONBLOCK;
  return opening == Opening::lock ? O_RDWR | O_CREAT : O_WRONLY | O_CREAT | O_EXCL;
}

int lock_kind(Access access) { return access == Access::shared ? LOCK_SH : LOCK_EX; }

// Repeats a call that a signal has interrupted.
template <class Call>
auto uninterrupted(const Call& call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

std::size_t checked_count(ssize_t count) {
  if (count < 0) fail("cannot be read: {}", system_reason());
  return static_cast<std::size_t>(count);
}

}  // namespace

OpenFile::OpenFile(const Path& path, Opening opening)
    : descriptor_(open(path.c_str(), flags_for(opening) | O_CLOEXEC,
                       opening == Opening::create_private ? 0600 : 0666)) {}

OpenFile& OpenFile::standard_input() {
  static OpenFile file(STDIN_FILENO);
  return file;
}

OpenFile& OpenFile::standard_output() {
  static OpenFile file(STDOUT_FILENO);
  return file;
}

std::size_t OpenFile::size() const {
  struct stat status {};
  return fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)
             ? static_cast<std::size_t>(status.st_size)
             : 0;
}

std::size_t OpenFile::read(std::span<char> out) const {
  return checked_count(uninterrupted([&] { return ::read(descriptor_, out.data(), out.size()); }));
}

std::size_t OpenFile::read_at(std::size_t offset, std::span<char> out) const {
  return checked_count(
      uninterrupted([&] { return pread(descriptor_, out.data(), out.size(), static_cast<off_t>(offset)); }));
}

bool OpenFile::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = uninterrupted([&] { return ::write(descriptor_, bytes.data(), bytes.size()); });
    if (written < 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

bool OpenFile::flush() const {
  return uninterrupted([&] { return fsync(descriptor_); }) == 0 || errno == EINVAL || errno == ENOTSUP ||
         errno == ENOSYS || errno == EROFS;
}

bool OpenFile::try_lock(Access access) const {
  return flock(descriptor_, lock_kind(access) | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void OpenFile::wait_for_lock(Access access) const {
  uninterrupted([&] { return flock(descriptor_, lock_kind(access)); });
}

bool OpenFile::close() {
  return descriptor_ < 0 || ::close(std::exchange(descriptor_, -1)) == 0 || errno == EBADF;
}

std::string system_reason() { return std::generic_category().message(errno); }

}  // namespace kardia
