// The methods paragraph of a paper, to which each stage adds its sentences.
#pragma once
#include <fmt/core.h>
#include <set>

#include "kardia/text/text.hpp"

namespace kardia {

struct Work {
  std::string_view short_form, reference;
};

class MethodsText {
 public:
  explicit MethodsText(std::size_t seed) : seed_(seed) {}

  template <class... Args>
  void say(fmt::format_string<Args...> sentence, Args&&... args) {
    sentences_.push_back(fmt::format(sentence, std::forward<Args>(args)...));
  }
  // Adds the work to the references, and returns its short form.
  std::string_view cite(const Work& work);
  std::size_t seed() const { return seed_; }
  // The text, and then each work that it cites.
  Strings lines() const;

 private:
  std::size_t seed_;
  Strings sentences_;
  std::set<std::string> references_;
};

// "a, b and c"
std::string listed(Strings items);
std::string as_percent(double share);

// The phrases are in the order of the enumerators, of which the last must be `count`.
template <class Enum, std::size_t N>
std::string_view phrase_for(Enum value,
                            const std::string_view (&phrases)[N]) {  // NOLINT(modernize-avoid-c-arrays)
  static_assert(N == static_cast<std::size_t>(Enum::count), "each enumerator needs its phrase");
  return phrases[static_cast<std::size_t>(value)];
}

}  // namespace kardia
