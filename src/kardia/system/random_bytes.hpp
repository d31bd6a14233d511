// A file of any size, read in pieces.
#pragma once
#include <memory>
#include <span>

#include "kardia/system/file.hpp"

namespace kardia {

// Cheap to copy, and safe to share between threads. Errors give the cause, and do not name the file.
class RandomBytes {
 public:
  // "-" is standard input. What cannot be read in pieces, such as a pipe, is held in memory.
  static RandomBytes open(const Path& path);
  explicit RandomBytes(std::string bytes = {});

  std::size_t size() const { return size_; }
  // Fewer at the end of the file.
  std::size_t read(std::size_t offset, std::span<char> out) const;
  std::string read(std::size_t offset, std::size_t count) const;
  // Refuses a file past the limit.
  std::string whole(std::size_t limit = limits::file_bytes) const;
  std::string sha256() const;

 private:
  std::shared_ptr<const OpenFile> file_;
  std::shared_ptr<const std::string> memory_;
  std::size_t size_;
};

}  // namespace kardia
