#include "kardia/system/log.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "kardia/text/text.hpp"

namespace kardia {
namespace {

Verbosity chosen_verbosity = Verbosity::normal;
constexpr std::string_view erase_line = "\r\x1b[K";

bool on_terminal() {
  static const bool terminal = isatty(STDERR_FILENO) != 0;
  return terminal;
}

// One call is one piece, whatever other threads write.
void emit(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void log_lines(Verbosity needed, std::string_view label, std::string_view lines) {
  if (chosen_verbosity < needed) return;
  std::string text(on_terminal() ? erase_line : "");
  for (std::string line : split(lines, '\n')) {
    // File names and cells must not steer the terminal.
    for (char& c : line)
      if (static_cast<unsigned char>(c) < ' ') c = ' ';
    text.append(label).append(line).append("\n");
  }
  emit(text);
}

}  // namespace

void set_verbosity(Verbosity verbosity) { chosen_verbosity = verbosity; }
void log_error(std::string_view lines) { log_lines(Verbosity::quiet, "error: ", lines); }
void log_warning(std::string_view lines) { log_lines(Verbosity::normal, "warning: ", lines); }
void log_note(std::string_view lines) { log_lines(Verbosity::normal, "note: ", lines); }
void log_detail(std::string_view lines) { log_lines(Verbosity::verbose, "note: ", lines); }

Progress::~Progress() {
  if (on_terminal() && chosen_verbosity != Verbosity::quiet) emit(erase_line);
}

void Progress::advance() {
  if (chosen_verbosity == Verbosity::quiet) return;
  const std::lock_guard lock(mutex_);
  ++done_;
  const auto now = std::chrono::steady_clock::now();
  if (!on_terminal()) {
    if (done_ * 10 / total_ != (done_ - 1) * 10 / total_)
      emit(fmt::format("{}/{} subjects\n", done_, total_));
  } else if (now - drawn_ > std::chrono::milliseconds(50)) {
    drawn_ = now;
    emit(fmt::format("{}[{:<30}] {}/{} subjects", erase_line, std::string(done_ * 30 / total_, '#'), done_,
                     total_));
  }
}

}  // namespace kardia
