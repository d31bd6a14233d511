#include "kardia/sheets/bare_numbers.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "kardia/numeric/vectorised.hpp"
#include "kardia/text/text.hpp"

namespace kardia {
namespace {

// Lines differ in length, so a loop over their characters would branch at random. Instead the line ends of a
// stretch are found first, and then the lines are worked on side by side, each as a word of eight bytes.
constexpr std::size_t block_bytes = 64;
constexpr std::size_t stretch_bytes = 32 * block_bytes;
constexpr std::uint64_t ones = 0x0101010101010101;

std::uint64_t eight_bytes(const char* at) {
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

// One bit for each byte of a block.
std::uint64_t line_end_bits(const char* block) {
  std::array<char, block_bytes> is_end{};
  for (std::size_t i = 0; i < block_bytes; ++i) is_end[i] = block[i] == '\n' ? 1 : 0;
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < block_bytes; i += 8)
    bits |= eight_bytes(&is_end[i]) * 0x0102040810204080 >> 56U << i;
  return bits;
}

// Writes where each line after the first starts, and returns their number. It may write 12 more.
std::size_t find_line_starts(std::string_view blocks, std::uint32_t* starts) {
  std::size_t count = 0;
  for (std::size_t at = 0; at < blocks.size(); at += block_bytes) {
    std::uint64_t bits = line_end_bits(&blocks[at]);
    std::uint32_t* out = starts + count;
    count += static_cast<std::size_t>(std::popcount(bits));
    // A fixed number at a time, so that the processor foresees the end of the loop.
    while (bits != 0) {
#pragma GCC unroll 12
      for (int k = 0; k < 12; ++k, bits &= bits - 1)
        *out++ = static_cast<std::uint32_t>(at + 1 + static_cast<std::size_t>(std::countr_zero(bits)));
    }
  }
  return count;
}

// Eight digits, one a byte, with the first in the lowest.
double value_of_digits(std::uint64_t word) {
  word = (word * 10 + (word >> 8U)) & 0x00FF00FF00FF00FF;
  word = (word * 100 + (word >> 16U)) & 0x0000FFFF0000FFFF;
  return real(static_cast<std::int32_t>(word * 10'000 + (word >> 32U)));
}

// Negative unless the line is one to eight digits, or seven with a point among them.
double short_line_value(std::uint64_t word, std::uint64_t length) {
  const std::uint64_t shift = (64 - 8 * length) % 64;
  word = (word ^ '0' * ones) << shift;
  const std::uint64_t point = (((word + 0x76 * ones) | word) & 0x80 * ones) >> 7U;
  const std::uint64_t point_byte = (point << 8U) - point;
  const std::uint64_t faults = (length - 1) >> 3U | (point & (point - 1)) |
                               ((word ^ ('.' ^ '0') * ones) & point_byte) | (point >> shift & 1U);
  // The digits before the point move up into its place.
  const std::uint64_t before = point - (point != 0 ? 1 : 0);
  word = (word & before) << 8U | (word & ~(before | point_byte));
  const double value = value_of_digits(word) / value_of_digits(point != 0 ? point : std::uint64_t{1} << 56U);
  return faults == 0 ? value : -1;
}

// Eight bytes must be readable from the start of each line.
void read_short_lines(const char* text, const std::uint32_t* starts, std::span<double> values) {
  constexpr std::size_t batch = 64;
  std::array<std::uint64_t, batch> words{};
  std::array<std::uint64_t, batch> lengths{};
  for (std::size_t first = 0; first < values.size(); first += batch, starts += batch) {
    const std::size_t count = std::min(batch, values.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t length = starts[i + 1] - starts[i] - 1;
      words[i] = eight_bytes(text + starts[i]);
      lengths[i] = length > 0 && text[starts[i + 1] - 2] == '\r' ? length - 1 : length;
    }
    for (std::size_t i = 0; i < count; ++i) values[first + i] = short_line_value(words[i], lengths[i]);
  }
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

// Takes the whole lines of a stretch, and leaves some text. False if a line is no plain number.
bool take_stretch(std::string_view& text, Numbers& values) {
  if (text.size() < block_bytes + 8) return true;
  const std::string_view blocks =
      text.substr(0, std::min(stretch_bytes, text.size() - 8) & ~(block_bytes - 1));
  std::array<std::uint32_t, stretch_bytes + 13> starts;
  starts[0] = 0;
  const std::size_t count = vectorised([&] { return find_line_starts(blocks, &starts[1]); });
  values.resize(values.size() + count);
  const std::span<double> added = std::span(values).last(count);
  vectorised([&] { read_short_lines(text.data(), starts.data(), added); });
  const bool has_others = count_where(count, [=](std::size_t i) { return added[i] < 0; }) > 0;
  for (std::size_t i = 0; has_others && i < count; ++i) {
    if (added[i] >= 0) continue;
    std::string_view rest = text.substr(starts[i]);
    const auto value = take_any_line(rest);
    if (!value) return false;
    added[i] = *value;
  }
  text.remove_prefix(starts[count]);
  return true;
}

}  // namespace

std::optional<Numbers> read_bare_numbers(std::string_view text, std::size_t most) {
  const std::size_t all_bytes = text.size();
  Numbers values;
  while (!text.empty() && values.size() <= most) {
    if (!take_stretch(text, values)) return std::nullopt;
    // The first lines tell how many there will be.
    if (values.size() == values.capacity() && !values.empty())
      values.reserve(std::min(most, values.size() * all_bytes / (all_bytes - text.size()) * 9 / 8));
    const auto value = take_any_line(text);
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values.empty() ? std::nullopt : std::optional(std::move(values));
}

}  // namespace kardia
