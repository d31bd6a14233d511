// Messages and progress, on standard error.
#pragma once
#include <chrono>
#include <mutex>
#include <string_view>

namespace kardia {

enum class Verbosity { quiet, normal, verbose };
void set_verbosity(Verbosity verbosity);

void log_error(std::string_view lines);
void log_warning(std::string_view lines);
void log_note(std::string_view lines);
void log_detail(std::string_view lines);

// A bar on a terminal; in a log file, a plain line at each tenth of the work.
class Progress {
 public:
  explicit Progress(std::size_t total) : total_(total) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();
  void advance();

 private:
  std::size_t total_;
  std::size_t done_ = 0;
  std::chrono::steady_clock::time_point drawn_;
  std::mutex mutex_;
};

}  // namespace kardia
