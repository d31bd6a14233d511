// MATLAB's version 4: a header of five numbers, a name and the values, for each matrix.
#include <bit>

#include "kardia/containers/bytes.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/containers/mat_versions.hpp"

namespace kardia {
namespace {

constexpr std::array<SampleType, 6> mat4_types{SampleType::f64, SampleType::f32, SampleType::i32,
                                               SampleType::i16, SampleType::u16, SampleType::u8};

Strings rows_as_texts(const MatArray& array) {
  Strings rows(array.rows);
  for (std::size_t i = 0; i < array.numbers.size(); ++i)
    rows[i % array.rows] += static_cast<char>(
        array.numbers[i] >= 1 && array.numbers[i] < 256 ? static_cast<int>(array.numbers[i]) : ' ');
  for (std::string& row : rows) row = as_utf8(trim(row));
  return rows;
}

// Takes one matrix off the front.
std::optional<MatArray> take_matrix(std::string_view& bytes) {
  constexpr std::size_t header_bytes = 20;
  if (bytes.size() < header_bytes) return std::nullopt;
  const std::endian order = load<std::uint32_t>(bytes.data()) < 1000 ? std::endian::little : std::endian::big;
  const auto word = [&](std::size_t i) -> std::size_t {
    return load<std::uint32_t>(bytes.data() + 4 * i, order);
  };
  // The digits of the first word are the byte order, 0, the type of the values, and what they mean.
  const std::size_t type = word(0) / 10 % 10;
  const std::size_t meaning = word(0) % 10;
  const std::size_t name_bytes = word(4);
  if (word(0) / 100 != (order == std::endian::big ? 10U : 0U) || type >= mat4_types.size() || meaning > 2 ||
      word(3) > 1 || name_bytes < 2 || name_bytes > 64)
    return std::nullopt;
  const std::size_t count = word(1) * word(2);
  const std::size_t size = size_of(mat4_types.at(type));
  const std::size_t start = header_bytes + name_bytes;
  if (count > bytes.size() || start + count * size * (1 + word(3)) > bytes.size() || bytes[start - 1] != 0 ||
      !is_letter(bytes[header_bytes]))
    return std::nullopt;
  MatArray array{.name = as_utf8(bytes.substr(header_bytes, name_bytes - 1)),
                 .rows = count > 0 ? word(1) : 0,
                 .is_unreadable = meaning == 2 || word(3) == 1};
  for (std::size_t i = 0; i < count && !array.is_unreadable; ++i)
    array.numbers.push_back(load_sample(bytes.data() + start + i * size, mat4_types.at(type), order));
  if (meaning == 1) {
    array.texts = rows_as_texts(array);
    array.numbers.clear();
  }
  bytes.remove_prefix(start + count * size * (1 + word(3)));
  return array;
}

}  // namespace

std::optional<std::vector<MatArray>> read_mat4_arrays(std::string_view bytes) {
  std::vector<MatArray> arrays;
  do {
    auto array = take_matrix(bytes);
    if (!array) return std::nullopt;
    arrays.push_back(std::move(*array));
  } while (!bytes.empty());
  return arrays;
}

}  // namespace kardia
