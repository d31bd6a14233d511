// Prints numbers. Tables hold millions, so the usual ones go by a short way.
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "kardia/core/text.hpp"

namespace kardia {
namespace {

constexpr std::array<double, 14> powers_of_ten{1,   1e1, 1e2, 1e3,  1e4,  1e5,  1e6,
                                               1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13};

// Ten digits, of which the last `decimals` follow the point, without the zeros at the end.
char* print_ten_digits(char* out, std::uint64_t digits, std::size_t decimals) {
  constexpr std::size_t lead = 4;  // zeros, for 0.0001
  std::array<char, 32> text{'0', '0', '0', '0'};
  for (std::size_t half = 0; half < 2; ++half) {
    const auto five = static_cast<std::uint32_t>(half == 0 ? digits / 100'000 : digits % 100'000);
    // As a binary fraction, in which each multiplication by ten brings up a digit.
    std::uint64_t fraction = five * std::uint64_t{429'497};
    for (std::size_t k = 0; k < 5; ++k, fraction = (fraction & 0xFFFFFFFF) * 10)
      text[lead + 5 * half + k] = static_cast<char>('0' + (fraction >> 32U));
  }
  const std::size_t point = lead + 10 - decimals;
  const std::size_t first = std::min(lead, point - 1);
  std::size_t end = lead + 10;
  while (end > point && text[end - 1] == '0') --end;
  std::memcpy(out, &text[first], 12);
  out += point - first;
  *out = '.';
  std::memcpy(out + 1, &text[point], 16);
  return end > point ? out + 1 + (end - point) : out;
}

// How many decimals make ten digits of a size from 1e-4 to 1e9.
std::size_t decimals_for(double size) {
  const int binary_exponent = static_cast<int>(std::bit_cast<std::uint64_t>(size) >> 52U) - 1023;
  const auto decimals = static_cast<std::size_t>(9 - ((binary_exponent + 1) * 1233 >> 12));
  return decimals + (size * powers_of_ten[decimals] < 1e9 ? 1 : 0);
}

// Null unless it needs no exponent, and `is_good(digits, scaled size, power)` holds.
template <class Test>
char* print_usual(char* out, double value, const Test& is_good) {
  const double size = std::abs(value);
  if (!(size >= 1e-4 && size < 1e9)) return nullptr;
  const std::size_t decimals = decimals_for(size);
  const double scaled = size * powers_of_ten[decimals];
  const double rounded = scaled + 0x1p52 - 0x1p52;
  if (rounded >= 1e10 || !is_good(rounded, scaled, powers_of_ten[decimals])) return nullptr;
  *out = '-';
  return print_ten_digits(value < 0 ? out + 1 : out,
                          static_cast<std::uint64_t>(static_cast<std::int64_t>(rounded)), decimals);
}

}  // namespace

char* print_number(char* out, double value) {
  if (!std::isfinite(value)) return out;
  const auto is_far_from_a_tie = [](double rounded, double scaled, double /*power*/) {
    return std::abs(scaled - rounded) < 0.5 - 1e-5;
  };
  if (char* end = print_usual(out, value, is_far_from_a_tie)) return end;
  // Adding 0 turns -0 into 0.
  return std::to_chars(out, out + number_room, value + 0.0, std::chars_format::general, 10).ptr;
}

char* print_exact(char* out, double value) {
  const auto reads_back = [&](double rounded, double /*scaled*/, double power) {
    return rounded / power == std::abs(value);
  };
  if (char* end = print_usual(out, value, reads_back)) return end;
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
