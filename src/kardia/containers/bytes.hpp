// Numbers in binary files.
#pragma once
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace kardia {

template <class Number>
Number load(const char* at, std::endian order = std::endian::little) {
  std::array<char, sizeof(Number)> bytes{};
  std::memcpy(bytes.data(), at, bytes.size());
  if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
  return std::bit_cast<Number>(bytes);
}

enum class SampleType { i8, u8, i16, u16, i24, i32, u32, i64, f32, f64 };

constexpr std::size_t size_of(SampleType type) {
  constexpr std::array<std::size_t, 10> sizes{1, 1, 2, 2, 3, 4, 4, 8, 4, 8};
  return sizes.at(static_cast<std::size_t>(type));
}

inline double load_sample(const char* at, SampleType type, std::endian order = std::endian::little) {
  const bool is_little = order == std::endian::little;
  switch (type) {
    case SampleType::i8:
      return load<std::int8_t>(at);
    case SampleType::u8:
      return load<std::uint8_t>(at);
    case SampleType::i16:
      return load<std::int16_t>(at, order);
    case SampleType::u16:
      return load<std::uint16_t>(at, order);
    case SampleType::i24:
      return load<std::int8_t>(at + (is_little ? 2 : 0)) * 65536 +
             load<std::uint16_t>(at + (is_little ? 0 : 1), order);
    case SampleType::i32:
      return load<std::int32_t>(at, order);
    case SampleType::u32:
      return load<std::uint32_t>(at, order);
    case SampleType::i64:
      return static_cast<double>(load<std::int64_t>(at, order));
    case SampleType::f32:
      return load<float>(at, order);
    default:
      return load<double>(at, order);
  }
}

}  // namespace kardia
