// Whole files, read within a limit, and their names.
#pragma once
#include <filesystem>

#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

using Path = std::filesystem::path;

// Closes its descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();
  int get() const { return number_; }
  // False if the system reports a write that failed late.
  bool close();

 private:
  int number_;
};

// "-" is standard input. An error gives the cause; the caller knows how to name the file.
std::string read_file(const Path& path, std::size_t limit = limits::file_bytes);
std::string read_rest(int descriptor, std::size_t limit);
void check_file_size(std::size_t size, std::size_t limit);
// False, with errno set, if not all was written.
bool write_all(int descriptor, std::string_view bytes);
// What errno says.
std::string system_reason();
std::string sha256(std::string_view bytes);

// The name that a file has once it is unpacked.
Path without_gz(Path file);
// A file's name without its folder, its extension and any .gz.
std::string stem_of(const Path& file);

// Before each line of the message.
std::string with_file_name(std::string_view name, std::string_view message);

// Puts the file's name before any error of `read`.
template <class Kind = Error, class Read>
auto naming_file(std::string_view name, const Read& read) {
  try {
    return read();
  } catch (const std::bad_alloc&) {
    fail<Kind>("{}: there is not enough memory for it", name);
  } catch (const std::exception& error) {
    throw Kind(with_file_name(name, error.what()));
  }
}

}  // namespace kardia
