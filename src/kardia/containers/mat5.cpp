// MATLAB's versions 5 to 7: tagged elements, nested for cells and structs.
// matio loses its place in such a file at the first string or table, so this reader is our own.
#include "kardia/containers/bytes.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/containers/gzip.hpp"
#include "kardia/containers/mat_versions.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// The numbers that the format gives its types of element and its classes of array.
enum Mat5Type : std::uint32_t {
  mat5_matrix = 14,
  mat5_compressed = 15,
  mat5_utf8 = 16,
  mat5_utf16 = 17,
  mat5_utf32 = 18
};
enum Mat5Class : std::uint32_t {
  mat5_cell = 1,
  mat5_struct = 2,
  mat5_char = 4,
  mat5_double = 6,
  mat5_uint64 = 15,
  mat5_opaque = 17
};

struct Mat5Element {
  std::uint32_t type;
  std::string_view data;
};

[[noreturn]] void refuse_mat5() { fail("{}", mat_damage); }

SampleType sample_type(std::uint32_t element_type) {
  using S = SampleType;
  constexpr std::array<std::pair<std::uint32_t, SampleType>, 12> types{{{1, S::i8},
                                                                        {2, S::u8},
                                                                        {3, S::i16},
                                                                        {4, S::u16},
                                                                        {5, S::i32},
                                                                        {6, S::u32},
                                                                        {7, S::f32},
                                                                        {9, S::f64},
                                                                        {12, S::i64},
                                                                        {13, S::i64},
                                                                        {mat5_utf16, S::u16},
                                                                        {mat5_utf32, S::u32}}};
  for (const auto& [number, type] : types)
    if (number == element_type) return type;
  refuse_mat5();
}

class Mat5Reader {
 public:
  explicit Mat5Reader(std::endian order) : order_(order) {}

  std::vector<MatArray> read(std::string_view bytes) {
    std::vector<MatArray> arrays;
    for (std::size_t unpacked_bytes = 0; !bytes.empty();) {
      Mat5Element element = take(bytes);
      std::string inner;
      if (element.type == mat5_compressed) {
        inner = inflated(element.data, limits::unpacked_bytes - unpacked_bytes);
        unpacked_bytes += inner.size();
        std::string_view rest = inner;
        element = take(rest);
      }
      add_matrix(element, std::nullopt, 0, arrays);
    }
    if (arrays.empty()) refuse_mat5();
    return arrays;
  }

 private:
  Mat5Element take(std::string_view& bytes) const {
    if (bytes.size() < 8) refuse_mat5();
    const auto first = load<std::uint32_t>(bytes.data(), order_);
    // Up to four bytes of data may share the tag.
    const bool is_small = first >> 16U != 0;
    const std::size_t size = is_small ? first >> 16U : load<std::uint32_t>(bytes.data() + 4, order_);
    if (size > (is_small ? 4 : bytes.size() - 8)) refuse_mat5();
    const Mat5Element element{first & 0xFFFFU, bytes.substr(is_small ? 4 : 8, size)};
    const std::size_t padded = element.type == mat5_compressed ? size : (size + 7) / 8 * 8;
    bytes.remove_prefix(std::min(bytes.size(), is_small ? 8 : 8 + padded));
    return element;
  }

  Numbers numbers_in(const Mat5Element& element) {
    const SampleType type = sample_type(element.type);
    const std::size_t count = element.data.size() / size_of(type);
    count_values(count);
    Numbers numbers(count);
    for (std::size_t i = 0; i < count; ++i)
      numbers[i] = load_sample(element.data.data() + i * size_of(type), type, order_);
    return numbers;
  }

  void count_values(std::size_t count) {
    if ((values_ += count) > limits::mat_values)
      fail("it has more than the limit of {} values; save the beats or events by themselves",
           limits::mat_values);
  }

  // The characters run down the columns, and in UTF-8 one may have several bytes.
  Strings texts_in(const Mat5Element& element, std::size_t rows) const {
    const bool is_utf8 = element.type == mat5_utf8;
    const std::size_t size = is_utf8 ? 1 : size_of(sample_type(element.type));
    Strings texts(std::clamp<std::size_t>(rows, 1, element.data.size() + 1));
    for (std::size_t at = 0, count = 0; at + size <= element.data.size(); at += size) {
      if (!is_utf8 || (element.data[at] & 0xC0) != 0x80 || count == 0) ++count;
      texts[(count - 1) % texts.size()].append(element.data.substr(at, size));
    }
    const std::string wide = fmt::format("UTF-{}{}", 8 * size, order_ == std::endian::little ? "LE" : "BE");
    for (std::string& text : texts)
      text = std::string(trim(size > 1 ? convert_to_utf8(text, wide.c_str()) : as_utf8(text)));
    return texts;
  }

  // A cell of single texts or numbers is a list of codes.
  void add_cell(std::string_view rest, MatArray list, std::size_t depth, std::vector<MatArray>& arrays) {
    std::vector<MatArray> items;
    bool is_list = true;
    while (!rest.empty()) {
      const std::size_t before = items.size();
      const std::string name = fmt::format("{}{{{}}}", list.name, list.texts.size() + 1);
      add_matrix(take(rest), name, depth + 1, items);
      std::string& code = list.texts.emplace_back();
      if (items.size() == before) continue;
      const MatArray& item = items.back();
      is_list = is_list && item.name == name && item.numbers.size() + item.texts.size() == 1;
      if (is_list) code = item.texts.empty() ? format_number(item.numbers.front()) : item.texts.front();
    }
    if (is_list && !list.texts.empty()) return arrays.push_back(std::move(list));
    std::move(items.begin(), items.end(), std::back_inserter(arrays));
  }

  void add_struct(std::string_view rest, const std::string& name, double elements, std::size_t depth,
                  std::vector<MatArray>& arrays) {
    const Numbers width = numbers_in(take(rest));
    const std::string_view names = take(rest).data;
    if (width.size() != 1 || !(width[0] >= 1 && width[0] <= real(names.size()))) return;
    const auto size = static_cast<std::size_t>(width[0]);
    const std::size_t fields = names.size() / size;
    for (std::size_t i = 0; !rest.empty(); ++i) {
      const std::string_view field = names.substr(i % fields * size, std::min<std::size_t>(size, 64));
      const std::string element = elements > 1 ? fmt::format("({})", i / fields + 1) : "";
      add_matrix(take(rest),
                 fmt::format("{}{}.{}", name, element, as_utf8(field.substr(0, field.find('\0')))), depth + 1,
                 arrays);
    }
  }

  void add_matrix(const Mat5Element& element, const std::optional<std::string>& place, std::size_t depth,
                  std::vector<MatArray>& arrays) {
    constexpr std::size_t deepest = 64;
    constexpr std::uint32_t complex_flag = 0x800;
    if (element.type != mat5_matrix || depth > deepest) refuse_mat5();
    count_values(32);  // a name and its like take room too
    std::string_view rest = element.data;
    if (rest.empty()) return;
    const std::string_view flag_bytes = take(rest).data;
    if (flag_bytes.size() < 4) refuse_mat5();
    const auto flags = load<std::uint32_t>(flag_bytes.data(), order_);
    const std::uint32_t kind = flags & 0xFFU;
    const Numbers sizes = kind == mat5_opaque ? Numbers{1, 1} : numbers_in(take(rest));
    MatArray array{.name = place.value_or(as_utf8(take(rest).data.substr(0, 64)))};
    if (array.name.empty()) return;  // MATLAB's own store for objects
    double count = 1;
    for (const double size : sizes) count *= size;
    if (sizes.size() < 2 || !(sizes[0] >= 0 && sizes[0] < 1e10)) refuse_mat5();
    array.rows = static_cast<std::size_t>(sizes[0]);
    if (kind == mat5_cell) return add_cell(rest, std::move(array), depth, arrays);
    if (kind == mat5_struct) return add_struct(rest, array.name, count, depth, arrays);
    if (kind == mat5_char) {
      array.texts = rest.empty() ? Strings{""} : texts_in(take(rest), array.rows);
    } else if (kind >= mat5_double && kind <= mat5_uint64 && sizes.size() == 2 &&
               (flags & complex_flag) == 0) {
      if (count == 0) return;
      array.numbers = numbers_in(take(rest));
      if (real(array.numbers.size()) != count) refuse_mat5();
    } else {
      array.is_unreadable = true;
    }
    arrays.push_back(std::move(array));
  }

  std::endian order_;
  std::size_t values_ = 0;
};

}  // namespace

std::vector<MatArray> read_mat5_arrays(std::string_view bytes) {
  constexpr std::size_t header_bytes = 128;
  if (bytes.size() < header_bytes) refuse_mat5();
  return Mat5Reader(bytes[header_bytes - 2] == 'I' ? std::endian::little : std::endian::big)
      .read(bytes.substr(header_bytes));
}

}  // namespace kardia
