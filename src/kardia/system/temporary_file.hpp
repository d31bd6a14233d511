// Files that go away by themselves, even when a signal ends the program.
#pragma once
#include <optional>

#include "kardia/system/open_file.hpp"

namespace kardia {

class TemporaryFile {
 public:
  // If file() is not open, system_reason() says why.
  TemporaryFile(const Path& folder, Opening opening);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  const Path& path() const { return path_; }
  OpenFile& file() { return *file_; }
  // Closes the file, and gives it a name under which it stays. False if that fails.
  bool keep_as(const Path& path);

 private:
  Path path_;
  std::optional<OpenFile> file_;
  bool needs_removal_ = false;
};

// In the system's temporary folder, for libraries that work on paths alone.
class ScratchFile : public TemporaryFile {
 public:
  explicit ScratchFile(std::string_view bytes = {});
};

// Removes what a killed run left.
void remove_temporaries(const Path& folder);
// SIGINT, SIGTERM and SIGHUP then remove the temporary files, and end the program at once.
void clean_up_on_signals();

}  // namespace kardia
