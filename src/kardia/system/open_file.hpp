// A file that the system holds open.
#pragma once
#include <span>

#include "kardia/system/path.hpp"

namespace kardia {

// `peek` reads without waiting for a pipe's writer. Both kinds of `create` fail if the name is taken.
enum class Opening { read, peek, create, create_private, lock };
enum class Access { shared, exclusive };

// Where a function returns false, system_reason() says why. Those that read throw instead.
class OpenFile {
 public:
  OpenFile(const Path& path, Opening opening);
  static OpenFile& standard_input();
  static OpenFile& standard_output();
  explicit OpenFile(int descriptor) : descriptor_(descriptor) {}
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { close(); }

  bool is_open() const { return descriptor_ >= 0; }
  // 0 for what is no plain file, such as a pipe.
  std::size_t size() const;
  // Both return the count of bytes, which is 0 at the end.
  std::size_t read(std::span<char> out) const;
  std::size_t read_at(std::size_t offset, std::span<char> out) const;
  bool write(std::string_view bytes) const;
  // Puts the file on the disk. Some file systems cannot, and that is no failure.
  bool flush() const;
  // False only if another process has the lock, since some cluster file systems have no locks at all.
  bool try_lock(Access access) const;
  void wait_for_lock(Access access) const;
  // False if the system reports a write that failed late.
  bool close();

 private:
  int descriptor_;
};

std::string system_reason();

}  // namespace kardia
