// The files inside a zip archive that lies in memory.
#pragma once
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace kardia {

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

// Refers to `bytes`.
class ZipArchive {
 public:
  explicit ZipArchive(std::string_view bytes);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;
  ~ZipArchive();

  std::vector<std::string> names();
  std::optional<std::string> read(const std::string& name, std::size_t limit);

  struct Cursor {
    std::string_view bytes;
    std::size_t at = 0;
  };

 private:
  Cursor cursor_;
  void* archive_;
};

}  // namespace kardia
