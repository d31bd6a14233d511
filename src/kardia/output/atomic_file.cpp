#include "kardia/output/atomic_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <sys/stat.h>
#include <array>
#include <csignal>
#include <cstdint>
#include <random>

#include "kardia/text/error.hpp"

namespace kardia {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view temporary_prefix = ".kardia-";
constexpr std::string_view temporary_suffix = ".tmp";
constexpr std::size_t chunk_bytes = 1U << 18U;

// The temporary files that exist, for the signal handler.
std::array<std::atomic<const char*>, 2048> temporaries;
std::atomic<bool> is_stopping = false;

void wait_if_stopping() {
  while (is_stopping) pause();
}

extern "C" void stop_on_signal(int signal) {
  is_stopping = true;
  for (const auto& temporary : temporaries)
    if (const char* path = temporary) unlink(path);

  // The default action tells the shell or the scheduler what ended the program.
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// Random, since processes on other machines may share the folder.
std::string temporary_beside(std::string_view path) {
  static const std::uint64_t first = std::uint64_t{std::random_device{}()} << 32U;
  static std::atomic<std::uint64_t> count = std::random_device{}();
  const std::string_view folder = path.substr(0, path.rfind('/') + 1);
  return fmt::format("{}{}{:016x}{}", folder, temporary_prefix, first + count++, temporary_suffix);
}

// Null if there is no room, and then a signal leaves the file for the next run to remove.
std::atomic<const char*>* register_temporary(const std::string& path) {
  for (auto& slot : temporaries) {
    const char* vacant = nullptr;
    if (slot == nullptr && slot.compare_exchange_strong(vacant, path.c_str())) return &slot;
  }
  return nullptr;
}

[[noreturn]] void refuse_to_write(const Path& path) {
  fail("cannot write {}: {}; once that is mended, the same command completes the job", path.native(),
       system_reason());
}

// Some file systems cannot flush, and that is no fault of the data.
bool flush_to_disk(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP; }

std::string read_at(int descriptor, std::size_t offset, std::size_t size) {
  std::string bytes(size, '\0');
  bytes.resize(static_cast<std::size_t>(
      std::max<ssize_t>(0, pread(descriptor, bytes.data(), size, static_cast<off_t>(offset)))));
  return bytes;
}

int open_old(int folder, const char* name) { return openat(folder, name, O_RDONLY | O_CLOEXEC | O_NONBLOCK); }

// A file without a name, of which a kill leaves nothing. Negative where the system cannot name it later.
int open_unnamed_beside(const Path& path) {
  if (access("/proc/self/fd", X_OK) != 0) return -1;
  return open((path.parent_path() / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
}

bool give_name(int unnamed, const std::string& path) {
  return linkat(AT_FDCWD, fmt::format("/proc/self/fd/{}", unnamed).c_str(), AT_FDCWD, path.c_str(),
                AT_SYMLINK_FOLLOW) == 0;
}

bool make_new_folder(const std::string& folder) {
  if (mkdir(folder.c_str(), 0777) == 0) return true;
  make_folders(folder);
  return false;
}

}  // namespace

OpenFolder::OpenFolder(std::string path)
    : path_(std::move(path)),
      is_new_(make_new_folder(path_)),
      descriptor_(open(path_.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC)) {
  if (descriptor_.get() < 0) refuse_to_write(path_);
}

AtomicFile::AtomicFile(const Path& path)
    : path_(path),
      folder_(AT_FDCWD),
      name_start_(0),
      durability_(Durability::flushed),
      old_(open_old(folder_, path_.c_str())) {}

AtomicFile::AtomicFile(const OpenFolder& folder, std::string_view name, Durability durability)
    : path_(fmt::format("{}/{}", folder.path_, name)),
      folder_(folder.descriptor_.get()),
      name_start_(folder.path_.size() + 1),
      durability_(durability),
      old_(folder.is_new_ ? -1 : open_old(folder_, &path_[name_start_])) {}

AtomicFile::~AtomicFile() {
  if (new_) unlink(temporary_.c_str());
  if (registration_ != nullptr) *registration_ = nullptr;
  wait_if_stopping();  // the handler may be reading temporary_
}

void AtomicFile::start_temporary() {
  temporary_ = temporary_beside(path_);
  registration_ = register_temporary(temporary_);
  wait_if_stopping();
  // Flushing takes long, and a kill meanwhile must not leave a stray file in a finished folder.
  const int unnamed = durability_ == Durability::flushed ? open_unnamed_beside(path_) : -1;
  is_unnamed_ = unnamed >= 0;
  new_.emplace(
      is_unnamed_ ? unnamed
                  : openat(folder_, &temporary_[name_start_], O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (new_->get() < 0) refuse_to_write(path_);
  for (std::size_t at = 0; at < matched_; at += chunk_bytes) {
    const std::size_t size = std::min(chunk_bytes, matched_ - at);
    const std::string start = read_at(old_.get(), at, size);
    if (start.size() != size || !write_all(new_->get(), start)) refuse_to_write(path_);
  }
}

void AtomicFile::pass_on(std::string_view bytes) {
  if (!new_ && (old_.get() < 0 || read_at(old_.get(), matched_, bytes.size()) != bytes)) start_temporary();
  if (!new_)
    matched_ += bytes.size();
  else if (!write_all(new_->get(), bytes))
    refuse_to_write(path_);
}

void AtomicFile::write(std::string_view bytes) {
  for (; !bytes.empty(); bytes.remove_prefix(std::min(chunk_bytes, bytes.size()))) {
    buffer_ += bytes.substr(0, chunk_bytes);
    if (buffer_.size() < chunk_bytes) continue;
    pass_on(buffer_);
    buffer_.clear();
#ifdef __linux__
    // The disk starts now, so that commit() has little to wait for.
    if (new_ && durability_ == Durability::flushed && ++chunks_ % 4 == 0)
      sync_file_range(new_->get(), 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
  }
}

void AtomicFile::commit(std::string_view last_bytes) {
  if (!buffer_.empty()) pass_on(buffer_);
  pass_on(last_bytes);
  // The old file may have been withdrawn since it was opened.
  if (!new_ && read_at(old_.get(), matched_, 1).empty() && access(path_.c_str(), F_OK) == 0) return;
  if (!new_) start_temporary();
  if (durability_ == Durability::flushed && !flush_to_disk(new_->get())) refuse_to_write(path_);
  wait_if_stopping();
  if (!(is_unnamed_ ? give_name(new_->get(), temporary_) : new_->close()) ||
      renameat(folder_, &temporary_[name_start_], folder_, &path_[name_start_]) != 0)
    refuse_to_write(path_);
  // Its count of names has changed since it was flushed.
  if (is_unnamed_ && !flush_to_disk(new_->get())) refuse_to_write(path_);
  new_.reset();
}

void write_file(const Path& path, std::string_view bytes) { AtomicFile(path).commit(bytes); }

void flush_folder(const Path& folder) {
  const Descriptor opened(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (opened.get() >= 0 && !flush_to_disk(opened.get())) refuse_to_write(folder);
}

void make_folders(const Path& folder) {
  std::error_code error;
  if (!folder.empty()) fs::create_directories(folder, error);
  if (error) fail("cannot make the folder {}: {}", folder.native(), error.message());
}

void remove_file(const Path& path) {
  if (unlink(path.c_str()) != 0 && errno != ENOENT && errno != ENOTDIR)
    fail("cannot remove {}: {}", path.native(), system_reason());
}

void remove_temporaries(const Path& folder) {
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(temporary_prefix) && name.ends_with(temporary_suffix)) remove_file(entry.path());
  }
}

void clean_up_on_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // Under nohup, a hang-up stays ignored.
    if (std::signal(signal, stop_on_signal) == SIG_IGN && signal == SIGHUP) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);  // so that a write past the size limit fails with a message
  std::signal(SIGCHLD, SIG_DFL);
}

void print(std::string_view text) {
  if (!write_all(STDOUT_FILENO, text)) fail("cannot write to standard output: {}", system_reason());
}

}  // namespace kardia
