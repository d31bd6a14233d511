// Limits on input and on work that depends on the input. docs/formats.md states them.
#pragma once
#include <cstddef>

namespace kardia::limits {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;
inline constexpr std::size_t file_bytes = 1024 * mebibyte;
inline constexpr std::size_t unpacked_bytes = 1024 * mebibyte;
inline constexpr std::size_t workbook_part_bytes = 256 * mebibyte;
inline constexpr std::size_t line_bytes = 256 * mebibyte;
inline constexpr std::size_t protocol_bytes = 16 * mebibyte;
inline constexpr std::size_t json_depth = 64;
inline constexpr std::size_t json_items = 10'000;
inline constexpr std::size_t beats = 25'000'000;
inline constexpr std::size_t rows = beats + 1000;
inline constexpr std::size_t columns = 20'000;
inline constexpr std::size_t cells = 100'000'000;
inline constexpr std::size_t markers = 2'000'000;
inline constexpr std::size_t channels = 10'000;
inline constexpr std::size_t mat_values = 60'000'000;
inline constexpr std::size_t spectrum_points = std::size_t{1} << 26;
inline constexpr std::size_t windows = 200'000;
inline constexpr std::size_t box_sizes = 20'000;
inline constexpr std::size_t sweep_variants = 1000;
inline constexpr std::size_t pcr_steps = 10'000;
inline constexpr std::size_t pcr_values = 2'000'000;
inline constexpr std::size_t scanned_entropy_beats = 300'000;
inline constexpr std::size_t recurrence_beats = 500'000;
inline constexpr double dfa_operations = 1e11;
inline constexpr double recording_s = 1e9;

}  // namespace kardia::limits
