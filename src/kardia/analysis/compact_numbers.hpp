// Whole numbers as short text, for the long series of a view. web/subject.js reads them.
#pragma once
#include <cstdint>
#include <string>
#include <string_view>

namespace kardia {

// Five bits a character, the lowest first. The upper half of the alphabet says that more follow.
inline void append_compact(std::string& text, std::uint64_t number) {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (; number >= 32; number /= 32) text += alphabet[32 + number % 32];
  text += alphabet[number];
}

// Keeps the steps from one number to the next, which are small. An odd code is a step down.
class CompactSeries {
 public:
  void add(std::int64_t number) {
    const std::int64_t step = number - last_;
    append_compact(text_, static_cast<std::uint64_t>(step < 0 ? -2 * step - 1 : 2 * step));
    last_ = number;
  }
  const std::string& text() const { return text_; }

 private:
  std::string text_;
  std::int64_t last_ = 0;
};

}  // namespace kardia
