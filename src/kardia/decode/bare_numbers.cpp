#include "kardia/decode/bare_numbers.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "kardia/core/text.hpp"

namespace kardia {
namespace {

struct DigitRun {
  std::uint64_t value;
  std::size_t size;
};

constexpr std::uint64_t ones = 0x0101010101010101;

[[gnu::always_inline]] inline std::uint64_t eight_bytes(const char* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

// Up to 16. It does not wait for the digits, so that several lines are in work at once.
std::size_t line_length(const char* at) {
  const auto within = [](std::uint64_t word) {
    word ^= '\n' * ones;
    return static_cast<std::size_t>(std::countr_zero((word - ones) & ~word & 0x80 * ones)) / 8;
  };
  const std::size_t first = within(eight_bytes(at));
  return first + first / 8 * within(eight_bytes(at + 8));
}

// The digits among eight bytes, all at once. Lines differ in length, so a loop would branch at random.
[[gnu::always_inline]] inline DigitRun leading_digits(const char* at) {
  std::uint64_t word = eight_bytes(at);
  word ^= '0' * ones;
  const auto size =
      static_cast<std::size_t>(std::countr_zero(((word + 0x76 * ones) | word) & 0x80 * ones)) / 8;
  word = word << (32 - 4 * size) << (32 - 4 * size);
  word = (word * 10 + (word >> 8U)) & 0x00FF00FF00FF00FF;
  word = (word * 100 + (word >> 16U)) & 0x0000FFFF0000FFFF;
  return {.value = (word * 10'000 + (word >> 32U)) & 0xFFFFFFFF, .size = size};
}

// Lines of up to seven digits on each side of the point, for which one division is exact.
void take_short_lines(std::string_view& text, Numbers& values, std::size_t most) {
  static constexpr std::array<std::int64_t, 8> scales{1,      10,      100,       1000,
                                                      10'000, 100'000, 1'000'000, 10'000'000};
  const char* at = text.data();
  while (std::endian::native == std::endian::little && text.data() + text.size() - at > 20 &&
         values.size() <= most) {
    const DigitRun whole = leading_digits(at);
    const std::size_t points = at[whole.size] == '.' ? 1 : 0;
    const DigitRun fraction = leading_digits(at + whole.size + points);
    const char* end = at + whole.size + points + fraction.size;
    if (*end == '\r') ++end;
    if (whole.size == 0 || whole.size == 8 || fraction.size == 8 || *end != '\n') break;
    const std::int64_t scale = scales[fraction.size];
    values.push_back(
        real(static_cast<std::int64_t>(whole.value) * scale + static_cast<std::int64_t>(fraction.value)) /
        real(scale));
    at += line_length(at) + 1;
  }
  text.remove_prefix(static_cast<std::size_t>(at - text.data()));
}

std::optional<double> take_any_line(std::string_view& text) {
  std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  if (line.ends_with('\r')) line.remove_suffix(1);
  const bool is_plain = !line.empty() && line.size() < 30 && is_digit(line.front()) &&
                        std::all_of(line.begin(), line.end(), [](char c) { return is_digit(c) || c == '.'; });
  return is_plain ? parse_number(line) : std::nullopt;
}

}  // namespace

std::optional<Numbers> read_bare_numbers(std::string_view text, std::size_t most) {
  Numbers values;
  values.reserve(std::min(text.size() / 4, most));
  while (!text.empty() && values.size() <= most) {
    take_short_lines(text, values, most);
    const auto value = take_any_line(text);
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values.empty() ? std::nullopt : std::optional(std::move(values));
}

}  // namespace kardia
