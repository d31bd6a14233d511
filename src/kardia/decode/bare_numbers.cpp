#include "kardia/decode/bare_numbers.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "kardia/core/text.hpp"

namespace kardia {
namespace {

// The bytes of a line are worked on eight at a time. Lines differ in length, so a loop over their characters
// would branch at random.
constexpr std::uint64_t ones = 0x0101010101010101;

std::uint64_t eight_bytes(const char* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

// 8 if no byte has its top bit set.
std::size_t first_marked(std::uint64_t word) {
  return static_cast<std::size_t>(std::countr_zero(word & 0x80 * ones)) / 8;
}

std::size_t first_line_end(std::uint64_t word) {
  word ^= '\n' * ones;
  return first_marked((word - ones) & ~word);
}

// Of a line of one to eight characters. Negative unless it is digits with at most one point among them.
[[gnu::always_inline]] inline double short_line_value(std::uint64_t word, std::size_t length) {
  static constexpr std::array<double, 9> scales{1e7, 1e6, 1e5, 1e4, 1000, 100, 10, 1, 1};
  word = (word ^ '0' * ones) << (64 - 8 * length);
  const std::uint64_t others = (((word + 0x76 * ones) | word) & 0x80 * ones) >> 7U;
  const std::size_t point = first_marked(others << 7U);
  if ((others & (others - 1)) != 0 || (word & others * 0xFF) != others * ('.' ^ '0') || point + length == 8)
    return -1;
  // The digits before the point move up into its place.
  const std::uint64_t before = others - (others != 0 ? 1 : 0);
  word = (word & before) << 8U | (word & ~(before | others * 0xFF));
  word = (word * 10 + (word >> 8U)) & 0x00FF00FF00FF00FF;
  word = (word * 100 + (word >> 16U)) & 0x0000FFFF0000FFFF;
  return real(static_cast<std::uint32_t>(word * 10'000 + (word >> 32U))) / scales[point];
}

void take_short_lines(std::string_view& text, Numbers& values, std::size_t most) {
  if (std::endian::native != std::endian::little || text.size() < 16) return;
  const char* at = text.data();
  for (const char* last = at + text.size() - 16; at <= last && values.size() <= most;) {
    const std::uint64_t word = eight_bytes(at);
    std::size_t end = first_line_end(word);
    if (end == 8) end += first_line_end(eight_bytes(at + 8));
    const std::size_t length = end > 0 && at[end - 1] == '\r' ? end - 1 : end;
    const double value = length >= 1 && length <= 8 ? short_line_value(word, length) : -1;
    if (value < 0) break;
    values.push_back(value);
    at += end + 1;
  }
  text.remove_prefix(static_cast<std::size_t>(at - text.data()));
}

std::optional<double> take_any_line(std::string_view& text) {
  std::string_view rest = text;
  if (const auto value = take_short_decimal(rest); value && rest.starts_with('\n')) {
    text = rest.substr(1);
    return value;
  }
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
