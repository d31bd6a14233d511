#include "kardia/system/temporary_file.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <mutex>
#include <random>
#include <set>

#include "kardia/system/folder.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

constexpr std::string_view temporary_prefix = ".kardia-";
constexpr std::string_view temporary_suffix = ".tmp";

// Never destroyed, since a signal may come while the program ends.
std::set<const Path*>& temporaries = *new std::set<const Path*>;
std::mutex temporaries_mutex;
std::atomic<int> stop_signal = 0, changes_under_way = 0;

// It allocates nothing, and so may run in a signal's handler.
void remove_all_and_stop() {
  for (const Path* path : temporaries) unlink(path->c_str());
  // The default action tells the shell or the scheduler what ended the program.
  std::signal(stop_signal, SIG_DFL);
  std::raise(stop_signal);
}

extern "C" void stop_on_signal(int signal) {
  stop_signal = signal;
  if (changes_under_way == 0) remove_all_and_stop();
}

// While one lives, a signal waits. So the list of files is true whenever the handler reads it.
class Change {
 public:
  Change() {
    ++changes_under_way;
    if (stop_signal == 0) return;
    end();
    for (;;) pause();
  }
  Change(const Change&) = delete;
  Change& operator=(const Change&) = delete;
  ~Change() { end(); }

 private:
  static void end() {
    if (--changes_under_way == 0 && stop_signal != 0) remove_all_and_stop();
  }
};

// Random, since processes on other machines may share the folder.
std::string temporary_name() {
  static std::atomic<std::uint64_t> next =
      std::uint64_t{std::random_device{}()} << 32U | std::random_device{}();
  return fmt::format("{}{:016x}{}", temporary_prefix, next++, temporary_suffix);
}

}  // namespace

TemporaryFile::TemporaryFile(const Path& folder, Opening opening) : path_(folder / temporary_name()) {
  const Change change;
  needs_removal_ = file_.emplace(path_, opening).is_open();
  if (!needs_removal_) return;
  const std::lock_guard lock(temporaries_mutex);
  temporaries.insert(&path_);
}

TemporaryFile::~TemporaryFile() {
  if (needs_removal_) unlink(path_.c_str());
  const Change change;
  const std::lock_guard lock(temporaries_mutex);
  temporaries.erase(&path_);
}

bool TemporaryFile::keep_as(const Path& path) {
  const bool is_whole = file_->close();
  const Change change;
  needs_removal_ = !is_whole || std::rename(path_.c_str(), path.c_str()) != 0;
  return !needs_removal_;
}

ScratchFile::ScratchFile(std::string_view bytes)
    : TemporaryFile(std::filesystem::temp_directory_path(), Opening::create_private) {
  if (!file().is_open() || !file().write(bytes) || !file().close())
    fail("cannot write {}: {}; set TMPDIR to a folder with room", path_text(path()), system_reason());
}

void remove_temporaries(const Path& folder) {
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = path_text(entry.path().filename());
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

}  // namespace kardia
