// Makes, locks and tidies the folders that we write in.
#pragma once
#include "kardia/system/open_file.hpp"

namespace kardia {

// A link counts, even if it leads nowhere.
bool is_there(const Path& path);
// True only if it is sure that the folder was not there.
bool make_folders(const Path& folder);
// Puts the names in a folder on the disk, as they are now.
void flush_folder(const Path& folder);
// Does nothing if there is no such file.
void remove_file(const Path& path);
// Leaves a folder in which someone keeps a file.
void remove_folder_if_empty(const Path& folder);

enum class FileDate { now, long_ago };
void set_file_date(const Path& file, FileDate date);

[[noreturn]] void refuse_to_write(const Path& path);

// Waits until no other kardia-cli is in the way, and keeps others out while it lives.
class FolderLock {
 public:
  FolderLock(const Path& folder, Access access);

 private:
  OpenFile file_;
};

}  // namespace kardia
