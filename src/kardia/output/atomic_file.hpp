// Files that appear whole or not at all.
#pragma once
#include "kardia/system/file.hpp"
#include "kardia/system/folder.hpp"
#include "kardia/system/temporary_file.hpp"

namespace kardia {

// Whether a file must be on the disk before it takes its name, so that no power cut leaves it empty.
enum class Durability { cached, flushed };

// Writes under a temporary name, and renames. A file that has this content already is left untouched.
class AtomicFile {
 public:
  explicit AtomicFile(Path path, Durability durability = Durability::flushed);

  void write(std::string_view bytes);
  void commit(std::string_view last_bytes = {});

 private:
  std::string old_bytes(std::size_t offset, std::size_t size) const;
  void pass_on(std::string_view bytes);
  void start_temporary();

  Path path_;
  Durability durability_;
  OpenFile old_;
  std::size_t old_size_;
  std::size_t matched_ = 0;  // bytes that equal those of the old file, so far
  std::string buffer_;
  std::optional<TemporaryFile> new_;
};

void write_file(const Path& path, std::string_view bytes);
// Into a folder that was just made, and so has no old file to compare. It is not flushed.
void write_new_file(const Path& folder, const std::string& name, std::string_view bytes);

}  // namespace kardia
