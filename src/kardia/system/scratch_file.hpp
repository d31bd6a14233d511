// A file in the system's temporary folder, for libraries that work on paths alone.
#pragma once
#include <cstdlib>

#include "kardia/system/file.hpp"
#include "kardia/text/error.hpp"

namespace kardia {

class ScratchFile {
 public:
  explicit ScratchFile(std::string_view bytes = {})
      : path_(std::filesystem::temp_directory_path() / "kardia-XXXXXX") {
    const Descriptor file(mkstemp(path_.data()));
    if (file.get() >= 0 && write_all(file.get(), bytes)) return;
    const std::string reason = system_reason();
    std::remove(path_.c_str());
    fail("cannot write {}: {}; set TMPDIR to a folder with room", path_, reason);
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { std::remove(path_.c_str()); }
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace kardia
