#include "kardia/containers/zip.hpp"

#include <minizip/unzip.h>

#include <array>

#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

ZipArchive::Cursor& cursor_of(void* stream) { return *static_cast<ZipArchive::Cursor*>(stream); }

zlib_filefunc64_def memory_functions(ZipArchive::Cursor& opened) {
  zlib_filefunc64_def functions{};
  functions.opaque = &opened;
  functions.zopen64_file = [](void* cursor, const void*, int) { return cursor; };
  functions.zread_file = [](void*, void* stream, void* out, uLong size) -> uLong {
    auto& [bytes, at] = cursor_of(stream);
    const std::size_t copied = bytes.copy(static_cast<char*>(out), size, at);
    at += copied;
    return copied;
  };
  functions.ztell64_file = [](void*, void* stream) -> ZPOS64_T { return cursor_of(stream).at; };
  functions.zseek64_file = [](void*, void* stream, ZPOS64_T offset, int origin) -> long {
    auto& [bytes, at] = cursor_of(stream);
    if (origin != ZLIB_FILEFUNC_SEEK_SET) offset += origin == ZLIB_FILEFUNC_SEEK_END ? bytes.size() : at;
    if (offset > bytes.size()) return -1;
    at = offset;
    return 0;
  };
  functions.zclose_file = functions.zerror_file = [](void*, void*) { return 0; };
  return functions;
}

[[noreturn]] void refuse_damage() {
  fail("the workbook or archive is cut short or corrupt; copy or save it again");
}

}  // namespace

ZipArchive::ZipArchive(std::string_view bytes) : cursor_{bytes} {
  zlib_filefunc64_def functions = memory_functions(cursor_);
  archive_ = unzOpen2_64("", &functions);
  if (archive_ == nullptr) refuse_damage();
}

ZipArchive::~ZipArchive() { unzClose(archive_); }

std::vector<std::string> ZipArchive::names() {
  std::vector<std::string> found;
  for (int status = unzGoToFirstFile(archive_); status == UNZ_OK && found.size() < limits::channels;
       status = unzGoToNextFile(archive_)) {
    std::array<char, 512> name{};
    if (unzGetCurrentFileInfo64(archive_, nullptr, name.data(), name.size() - 1, nullptr, 0, nullptr, 0) !=
        UNZ_OK)
      refuse_damage();
    found.emplace_back(name.data());
  }
  return found;
}

std::optional<std::string> ZipArchive::read(const std::string& name, std::size_t limit) {
  constexpr int ignore_case = 2;
  const int found = unzLocateFile(archive_, name.c_str(), ignore_case);
  if (found == UNZ_END_OF_LIST_OF_FILE) return std::nullopt;
  unz_file_info64 info{};
  if (found != UNZ_OK ||
      unzGetCurrentFileInfo64(archive_, &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK)
    refuse_damage();
  if (info.uncompressed_size > limit)
    fail("its part {} unpacks to more than the limit of {} MiB; save the sheet as CSV", name,
         limit / limits::mebibyte);
  std::string bytes(info.uncompressed_size, '\0');
  if (unzOpenCurrentFile(archive_) != UNZ_OK ||
      unzReadCurrentFile(archive_, bytes.data(), static_cast<unsigned>(bytes.size())) != std::ssize(bytes))
    refuse_damage();
  [[maybe_unused]] const int checksum = unzCloseCurrentFile(archive_);
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION  // no fuzzer would get past it
  if (checksum != UNZ_OK) refuse_damage();
#endif
  return bytes;
}

}  // namespace kardia
