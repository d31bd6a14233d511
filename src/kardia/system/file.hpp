// Whole files, read within a limit.
#pragma once
#include "kardia/system/open_file.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

// "-" is standard input. An error gives the cause; the caller knows how to name the file.
std::string read_file(const Path& path, std::size_t limit = limits::file_bytes);
std::string read_rest(const OpenFile& file, std::size_t limit);
void check_file_size(std::size_t size, std::size_t limit);
std::string sha256(std::string_view bytes);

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
