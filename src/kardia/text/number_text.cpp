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

constexpr auto powers_of_five = [] {
  std::array<std::uint64_t, 21> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 5 * powers[i - 1];
  return powers;
}();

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

// Ten digits, of which the last `decimals` follow the point, and without the zeros at the end unless
// the number `is_cut`. The digits stay in a register, since reading bytes back that were just stored one by
// one stalls the processor.
[[gnu::always_inline]] inline char* print_ten_digits(char* out, std::uint64_t number, std::size_t decimals,
                                                     bool is_cut = false) {
  static_assert(std::endian::native == std::endian::little);
  constexpr Wide zeros = Wide{zero_digits} << 64U | zero_digits;
  const std::uint64_t first_eight = spread_digits(number / 100);
  const std::uint64_t last_two = number % 100 / 10 | (number % 10) << 8U;
  const std::size_t lead = decimals < 10 ? 0 : decimals - 9;  // zeros, as in 0.001
  const std::size_t end = lead + (is_cut          ? 10
                                  : last_two != 0 ? 8 + used_digits(last_two)
                                                  : used_digits(first_eight));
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

// The size times 10^decimals, which has 17 digits, rounded to end in as many zeros as still read back as the
// size. The arithmetic is exact: the size is its significand over a power of two.
std::uint64_t shortest_digits(double size, std::size_t decimals) {
  constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52U;
  const auto bits = std::bit_cast<std::uint64_t>(size);
  const std::size_t shift = 1075 - (bits >> 52U) - decimals;
  const std::uint64_t spacing =
      powers_of_five[decimals];  // of neighbouring doubles, on the scale of `scaled`
  const Wide scaled = Wide{hidden_bit | (bits & (hidden_bit - 1))} * spacing;
  const auto whole = static_cast<std::uint64_t>(scaled >> shift);
  const auto nearest = [&](std::uint64_t unit) { return (whole + unit / 2) / unit * unit; };
  const auto reads_back = [&](std::uint64_t digits) {
    const auto distance = static_cast<std::int64_t>((digits << shift) - static_cast<std::uint64_t>(scaled));
    return 2 * static_cast<std::uint64_t>(std::abs(distance)) < spacing;
  };
  // At most one multiple of 100 is near enough, so it has all the zeros that can be had.
  std::uint64_t digits = whole + (static_cast<std::uint64_t>(scaled) >> (shift - 1) & 1U);
  digits = reads_back(nearest(10)) ? nearest(10) : digits;
  return reads_back(nearest(100)) ? nearest(100) : digits;
}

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

char* print_exact(char* out, double value) {
  if (const double size = std::abs(value); needs_no_exponent(size)) {
    constexpr std::uint64_t seven_digits = 10'000'000;
    const std::size_t decimals = decimals_for(size);
    const std::uint64_t digits = shortest_digits(size, decimals + 7);
    const std::uint64_t first_ten = digits / seven_digits;
    if (first_ten >= 1'000'000'000 && first_ten < 10'000'000'000) {
      const bool has_more = digits % seven_digits != 0;
      *out = '-';
      out = print_ten_digits(value < 0 ? out + 1 : out, first_ten, decimals, /*is_cut=*/has_more);
      if (!has_more) return out;
      const std::uint64_t last_seven = spread_digits(digits % seven_digits * 10);
      const std::uint64_t text = last_seven | zero_digits;
      std::memcpy(out, &text, sizeof text);
      return out + used_digits(last_seven);
    }
  }
  return std::to_chars(out, out + number_room, value + 0.0).ptr;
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
