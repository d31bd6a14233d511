// The methods paragraph of a paper, to which each stage adds its sentences.
#pragma once
#include <fmt/core.h>
#include <functional>
#include <map>
#include <set>

#include "kardia/text/text.hpp"

namespace kardia {

struct Work {
  std::string_view short_form, reference;
};

class MethodsText {
 public:
  using Uses = std::map<std::string, std::size_t, std::less<>>;
  // `uses` is absent if the results do not say, as those of older versions do not.
  MethodsText(std::size_t seed, std::optional<Uses> uses,
              std::function<std::string(const std::string&)> label)
      : seed_(seed), uses_(std::move(uses)), label_(std::move(label)) {}

  // How often a method was used, where the data choose it.
  std::optional<std::size_t> uses(std::string_view method) const;
  // What a sentence calls a measure.
  std::string label(const std::string& measure) const { return label_(measure); }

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
  std::optional<Uses> uses_;
  std::function<std::string(const std::string&)> label_;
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
