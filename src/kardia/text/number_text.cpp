// Prints numbers. Tables hold millions, so the usual ones go by a short way.
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "kardia/text/text.hpp"

namespace kardia {
namespace {

constexpr std::array<double, 14> powers_of_ten{1,   1e1, 1e2, 1e3,  1e4,  1e5,  1e6,
                                               1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13};

constexpr std::uint64_t zero_digits = 0x3030303030303030;

// Eight digits, one a byte, with the first in the lowest.
[[gnu::always_inline]] inline std::uint64_t spread_digits(std::uint64_t number) {
  std::uint64_t word = number / 10'000 | (number % 10'000) << 32U;
  const std::uint64_t hundreds = (word * 10'486 >> 20U) & 0x0000007F0000007F;
  word = hundreds | (word - 100 * hundreds) << 16U;
  const std::uint64_t tens = (word * 103 >> 10U) & 0x000F000F000F000F;
  return tens | (word - 10 * tens) << 8U;
}

// Up to the last that is not 0.
std::size_t used_digits(std::uint64_t word) {
  return static_cast<std::size_t>(71 - std::countl_zero(word)) / 8;
}

__extension__ using Wide = unsigned __int128;

// Ten digits, of which the last `decimals` follow the point, and without the zeros at the end.
// The digits stay in a register, since reading bytes back that were just stored one by
// one stalls the processor.
[[gnu::always_inline]] inline char* print_ten_digits(char* out, std::uint64_t number, std::size_t decimals) {
  static_assert(std::endian::native == std::endian::little);
  constexpr Wide zeros = Wide{zero_digits} << 64U | zero_digits;
  const std::uint64_t first_eight = spread_digits(number / 100);
  const std::uint64_t last_two = number % 100 / 10 | (number % 10) << 8U;
  const std::size_t lead = decimals < 10 ? 0 : decimals - 9;  // zeros, as in 0.001
  const std::size_t end = lead + (last_two != 0 ? 8 + used_digits(last_two) : used_digits(first_eight));
  const std::size_t point = lead + 10 - decimals;
  const Wide whole = (Wide{last_two} << 64U | first_eight) << 8 * lead | zeros;
  const Wide fraction = whole >> 8 * point;
  std::memcpy(out, &whole, sizeof whole);
  out[point] = '.';
  std::memcpy(out + point + 1, &fraction, sizeof fraction);
  return out + (end > point ? end + 1 : point);
}

// How many decimals make ten digits of a size from 1e-4 to 1e9.
std::size_t decimals_for(double size) {
  const int binary_exponent = static_cast<int>(std::bit_cast<std::uint64_t>(size) >> 52U) - 1023;
  const auto decimals = static_cast<std::size_t>(9 - ((binary_exponent + 1) * 1233 >> 12));
  return decimals + (size * powers_of_ten[decimals] < 1e9 ? 1 : 0);
}

bool needs_no_exponent(double size) { return size >= 1e-4 && size < 1e9; }

}  // namespace

char* print_number(char* out, double value) {
  if (!std::isfinite(value)) return out;
  if (const double size = std::abs(value); needs_no_exponent(size)) {
    const std::size_t decimals = decimals_for(size);
    const double scaled = size * powers_of_ten[decimals];
    const double rounded = scaled + 0x1p52 - 0x1p52;
    const bool is_far_from_a_tie = std::abs(scaled - rounded) < 0.5 - 1e-5;
    *out = '-';
    if (rounded < 1e10 && is_far_from_a_tie)
      return print_ten_digits(value < 0 ? out + 1 : out,
                              static_cast<std::uint64_t>(static_cast<std::int64_t>(rounded)), decimals);
  }
  // Adding 0 turns -0 into 0.
  return std::to_chars(out, out + number_room, value + 0.0, std::chars_format::general, 10).ptr;
}

void append_number(std::string& out, double value) {
  std::array<char, number_room> digits{};
  out.append(digits.data(), static_cast<std::size_t>(print_number(digits.data(), value) - digits.data()));
}

std::string format_number(double value) {
  std::string text;
  append_number(text, value);
  return text;
}

}  // namespace kardia
