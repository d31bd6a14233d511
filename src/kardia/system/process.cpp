#include "kardia/system/process.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

#include "kardia/system/file.hpp"

namespace kardia {
namespace {

constexpr int refused_status = 3;

[[noreturn]] void refuse_to_print() { fail("cannot write to standard output: {}", system_reason()); }

[[noreturn]] void run_child(const std::function<void(const OpenFile&)>& work, const OpenFile& answer) {
  // The parent's temporary files are not the child's to remove.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    if (std::signal(signal, SIG_DFL) == SIG_IGN) std::signal(signal, SIG_IGN);
  const rlimit cpu_s{60, 60};
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CPU, &cpu_s);
  setrlimit(RLIMIT_CORE, &no_core);
  close(STDERR_FILENO);
  try {
    work(answer);
    _exit(0);
  } catch (const Error& error) {
    _exit(answer.write(error.what()) ? refused_status : 1);
  } catch (...) {
    _exit(1);
  }
}

}  // namespace

void print(std::string_view text) {
  if (!OpenFile::standard_output().write(text)) refuse_to_print();
}

void finish_printing() {
  if (!OpenFile::standard_output().close()) refuse_to_print();
}

std::size_t allowed_processors() {
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return static_cast<std::size_t>(CPU_COUNT(&allowed));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

std::mutex& child_start_mutex() {
  static std::mutex mutex;
  return mutex;
}

std::optional<std::string> run_isolated(const std::function<void(const OpenFile&)>& work) {
  std::unique_lock starting(child_start_mutex());
  std::array<int, 2> ends{-1, -1};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  OpenFile from_child(ends[0]);
  OpenFile to_parent(ends[1]);
  if (child < 0) fail("cannot start a process to read it: {}", system_reason());
  (child == 0 ? from_child : to_parent).close();
  starting.unlock();
  if (child == 0) run_child(work, to_parent);
  std::string answer = read_rest(from_child, limits::unpacked_bytes);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFEXITED(status) && WEXITSTATUS(status) == refused_status) throw Error(answer);
  return status == 0 ? std::optional(std::move(answer)) : std::nullopt;
}

}  // namespace kardia
