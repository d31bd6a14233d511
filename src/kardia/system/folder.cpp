#include "kardia/system/folder.hpp"

#include <unistd.h>
#include <utime.h>

#include "kardia/system/log.hpp"
#include "kardia/text/error.hpp"

namespace kardia {

bool is_there(const Path& path) {
  std::error_code error;
  return std::filesystem::exists(std::filesystem::symlink_status(path, error));
}

bool make_folders(const Path& folder) {
  std::error_code error;
  if (folder.empty()) return false;
  if (std::filesystem::create_directory(folder, error)) return true;
  if (error) std::filesystem::create_directories(folder, error);
  if (error) fail("cannot make the folder {}: {}", path_text(folder), error.message());
  return false;
}

void flush_folder(const Path& folder) {
  const OpenFile opened(folder, Opening::peek);
  // Some systems flush only what is open for writing, which a folder cannot be.
  if (opened.is_open() && !opened.flush() && errno != EBADF) refuse_to_write(folder);
}

void remove_file(const Path& path) {
  if (unlink(path.c_str()) != 0 && errno != ENOENT && errno != ENOTDIR)
    fail("cannot remove {}: {}", path_text(path), system_reason());
}

void remove_folder_if_empty(const Path& folder) { rmdir(folder.c_str()); }

void set_file_date(const Path& file, FileDate date) {
  const utimbuf long_ago{1, 1};
  if (utime(file.c_str(), date == FileDate::now ? nullptr : &long_ago) != 0)
    fail("cannot set the date of {}: {}", path_text(file), system_reason());
}

void refuse_to_write(const Path& path) {
  const std::string reason = system_reason();
  fail("cannot write {}: {}; once that is mended, the same command completes the job", path_text(path),
       reason);
}

FolderLock::FolderLock(const Path& folder, Access access) : file_(folder / ".lock", Opening::lock) {
  if (!file_.is_open())
    fail("cannot write {}: {}; make the folder writable, or choose another", path_text(folder / ".lock"),
         system_reason());
  if (file_.try_lock(access)) return;
  log_note(fmt::format("waiting for another kardia-cli to finish in {}", path_text(folder)));
  file_.wait_for_lock(access);
}

}  // namespace kardia
