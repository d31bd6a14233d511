// Files that appear whole or not at all.
#pragma once
#include <atomic>

#include "kardia/core/file.hpp"

namespace kardia {

// Writes under a temporary name, and renames. A file that has this content already is left untouched.
class AtomicFile {
 public:
  explicit AtomicFile(Path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  void commit();

 private:
  void flush();
  void start_temporary();
  [[noreturn]] void refuse() const;

  Path path_;
  Descriptor old_;
  std::size_t matched_ = 0;  // bytes that equal those of the old file, so far
  std::string buffer_, temporary_;
  std::optional<Descriptor> new_;
  std::atomic<const char*>* registration_ = nullptr;
};

void write_file(const Path& path, std::string_view bytes);
void make_folders(const Path& folder);
// Does nothing if there is no such file.
void remove_file(const Path& path);
// Removes what a killed run left.
void remove_temporaries(const Path& folder);

// SIGINT, SIGTERM and SIGHUP then remove the temporary files, and end the program at once.
void clean_up_on_signals();

// Writes to standard output, or throws.
void print(std::string_view text);

}  // namespace kardia
