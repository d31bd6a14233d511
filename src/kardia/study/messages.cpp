#include "kardia/study/messages.hpp"

#include "kardia/system/log.hpp"

namespace kardia {
namespace {

constexpr std::size_t most_of_a_kind = 3;

}  // namespace

void MessageLog::add(const SubjectResult& result) {
  const std::lock_guard lock(mutex_);
  for (const std::string& warning : result.warnings) {
    // Its kind is its text, without the file's name and the numbers.
    std::string kind = warning.substr(std::min(warning.size(), warning.find(": ")));
    std::erase_if(kind, is_digit);
    (++count_by_kind_[kind] <= most_of_a_kind ? log_warning : log_detail)(warning);
  }
  for (const std::string& error : result.errors) log_error(error);
}

void MessageLog::finish() {
  std::size_t hidden = 0;
  for (const auto& [kind, count] : count_by_kind_) hidden += count - std::min(count, most_of_a_kind);
  if (hidden > 0)
    log_warning(fmt::format(
        "{} more warning(s) are like those above; the table quality has them all, and so has --verbose",
        hidden));
}

}  // namespace kardia
