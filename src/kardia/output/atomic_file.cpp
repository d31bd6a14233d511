#include "kardia/output/atomic_file.hpp"

#include <fcntl.h>
#include <sys/random.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "kardia/core/error.hpp"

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

std::string read_at(int descriptor, std::size_t offset, std::size_t size) {
  std::string bytes(size, '\0');
  bytes.resize(static_cast<std::size_t>(
      std::max<ssize_t>(0, pread(descriptor, bytes.data(), size, static_cast<off_t>(offset)))));
  return bytes;
}

}  // namespace

AtomicFile::AtomicFile(Path path)
    : path_(std::move(path)), old_(open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {}

AtomicFile::~AtomicFile() {
  if (new_) unlink(temporary_.c_str());
  if (registration_ != nullptr) *registration_ = nullptr;
  wait_if_stopping();  // the handler may be reading temporary_
}

void AtomicFile::refuse() const {
  fail("cannot write {}: {}; once that is mended, the same command completes the job", path_.native(),
       system_reason());
}

void AtomicFile::start_temporary() {
  // Random, since processes on other machines may share the folder.
  std::uint64_t unique = 0;
  if (getrandom(&unique, sizeof unique, 0) < 0) refuse();
  temporary_ = path_.parent_path() / fmt::format("{}{:016x}{}", temporary_prefix, unique, temporary_suffix);
  for (auto& slot : temporaries) {
    const char* vacant = nullptr;
    if (!slot.compare_exchange_strong(vacant, temporary_.c_str())) continue;
    registration_ = &slot;
    break;
  }
  wait_if_stopping();
  new_.emplace(open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (new_->get() < 0) refuse();
  for (std::size_t at = 0; at < matched_; at += chunk_bytes) {
    const std::size_t size = std::min(chunk_bytes, matched_ - at);
    const std::string start = read_at(old_.get(), at, size);
    if (start.size() != size || !write_all(new_->get(), start)) refuse();
  }
}

void AtomicFile::flush() {
  if (!new_ && (old_.get() < 0 || read_at(old_.get(), matched_, buffer_.size()) != buffer_))
    start_temporary();
  if (!new_)
    matched_ += buffer_.size();
  else if (!write_all(new_->get(), buffer_))
    refuse();
  buffer_.clear();
}

void AtomicFile::write(std::string_view bytes) {
  for (; !bytes.empty(); bytes.remove_prefix(std::min(chunk_bytes, bytes.size()))) {
    buffer_ += bytes.substr(0, chunk_bytes);
    if (buffer_.size() >= chunk_bytes) flush();
  }
}

void AtomicFile::commit() {
  flush();
  if (!new_ && read_at(old_.get(), matched_, 1).empty()) return;
  if (!new_) start_temporary();
  if (!new_->close() || std::rename(temporary_.c_str(), path_.c_str()) != 0) refuse();
  new_.reset();
}

void write_file(const Path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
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
