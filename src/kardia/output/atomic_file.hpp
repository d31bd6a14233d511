// Files that appear whole or not at all.
#pragma once
#include <atomic>

#include "kardia/system/file.hpp"

namespace kardia {

// Whether a file must be on the disk before it takes its name, so that no power cut leaves it empty.
enum class Durability { cached, flushed };

// A folder that is made if need be, and held open, so that the system follows its path once for all its
// files.
class OpenFolder {
 public:
  explicit OpenFolder(std::string path);
  // True only if it is sure that the folder was not there.
  bool is_new() const { return is_new_; }

 private:
  friend class AtomicFile;
  std::string path_;
  bool is_new_;
  Descriptor descriptor_;
};

// Writes under a temporary name, and renames. A file that has this content already is left untouched.
class AtomicFile {
 public:
  explicit AtomicFile(const Path& path);
  AtomicFile(const OpenFolder& folder, std::string_view name, Durability durability);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  void commit(std::string_view last_bytes = {});

 private:
  void pass_on(std::string_view bytes);
  void start_temporary();

  std::string path_;
  int folder_;
  std::size_t name_start_;  // where, in path_ and temporary_, the part within that folder starts
  Durability durability_;
  Descriptor old_;
  std::size_t matched_ = 0;  // bytes that equal those of the old file, so far
  std::size_t chunks_ = 0;
  std::string buffer_, temporary_;
  std::optional<Descriptor> new_;
  bool is_unnamed_ = false;  // new_ takes the name temporary_ only when it is whole
  std::atomic<const char*>* registration_ = nullptr;
};

void write_file(const Path& path, std::string_view bytes);
// Puts the names in a folder on the disk, as they are now.
void flush_folder(const Path& folder);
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
