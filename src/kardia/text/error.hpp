// The exceptions that carry a message for the user up to main().
#pragma once
#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <vector>

namespace kardia {

// Its text names the place, the cause and the way out; several problems take a line each.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A bad call or protocol: nothing ran.
class UsageError : public Error {
 public:
  using Error::Error;
};

template <class Kind = Error, class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
  throw Kind(fmt::format(message, std::forward<Args>(args)...));
}

// Collects every problem, so that the user can mend them all in one go.
class Problems {
 public:
  template <class... Args>
  void add(fmt::format_string<Args...> message, Args&&... args) {
    lines_ += (lines_.empty() ? "" : "\n") + fmt::format(message, std::forward<Args>(args)...);
  }
  bool empty() const { return lines_.empty(); }
  void refuse_if_any() const {
    if (!lines_.empty()) throw UsageError(lines_);
  }

 private:
  std::string lines_;
};

// Reports a problem at one place.
struct Rules {
  Problems& problems;
  std::string place;

  void forbid(bool is_broken, std::string_view message) const {
    if (is_broken) problems.add("{} {}", place, message);
  }
};

}  // namespace kardia
