#include "kardia/containers/numpy.hpp"

#include <map>

#include "kardia/containers/byte_cursor.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/containers/zip.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

constexpr std::string_view npy_signature = "\x93NUMPY";

[[noreturn]] void refuse_array() { fail("the NumPy file is cut short or corrupt; copy or save it again"); }

// A type such as "<f8", alone or as one field of a record.
struct Field {
  std::string name, type;

  std::size_t bytes() const {
    const double count = type.size() > 2 ? parse_number(type.substr(2)).value_or(0) : 0;
    return count >= 1 && count <= 1e6 ? static_cast<std::size_t>(count) * (type[1] == 'U' ? 4 : 1) : 0;
  }
  std::endian order() const { return type[0] == '>' ? std::endian::big : std::endian::little; }
  bool is_text() const { return type[1] == 'U' || type[1] == 'S'; }
  std::optional<SampleType> sample_type() const {
    static const std::map<std::string, SampleType> types{
        {"b1", SampleType::u8},  {"i1", SampleType::i8},  {"u1", SampleType::u8},  {"i2", SampleType::i16},
        {"u2", SampleType::u16}, {"i4", SampleType::i32}, {"u4", SampleType::u32}, {"i8", SampleType::i64},
        {"u8", SampleType::i64}, {"f4", SampleType::f32}, {"f8", SampleType::f64}};
    const auto found = types.find(type.substr(1));
    return found == types.end() ? std::nullopt : std::optional(found->second);
  }
  std::string text(std::string_view stored) const {
    if (type[1] == 'S') return as_utf8(up_to_zero(stored));
    return std::string(up_to_zero(convert_to_utf8(stored, type[0] == '>' ? "UTF-32BE" : "UTF-32LE")));
  }
};

// The header is a Python dictionary. This is what follows one of its keys, up to the next.
std::string_view value_of(std::string_view header, std::string_view key) {
  const std::size_t start = header.find(fmt::format("'{}':", key));
  if (start == std::string_view::npos) refuse_array();
  const std::string_view rest = header.substr(start + key.size() + 3);
  const std::size_t next = rest.find("':");
  return trim(
      rest.substr(0, next == std::string_view::npos || next == 0 ? next : rest.rfind('\'', next - 1)));
}

// None for records whose fields are arrays or records themselves.
std::vector<Field> fields_of(std::string_view description) {
  const Strings parts = split(description, '\'');
  if (!description.starts_with('['))
    return parts.size() >= 3 ? std::vector<Field>{{"", parts[1]}} : std::vector<Field>{};
  std::vector<Field> fields;
  for (std::size_t i = 1; i + 3 < parts.size(); i += 4) {
    if (trim(parts[i + 1]) != "," || !parts[i + 3].starts_with(')')) return {};
    fields.push_back({as_utf8(parts[i]), parts[i + 2]});
  }
  return fields;
}

// Its rows and columns. None if it has more than two dimensions that are longer than 1.
std::optional<std::pair<std::size_t, std::size_t>> shape_of(std::string_view tuple) {
  if (!tuple.starts_with('(')) refuse_array();
  Indices lengths;
  for (const std::string& part : split(tuple.substr(1, tuple.find(')') - 1), ',')) {
    if (trim(part).empty()) continue;
    const double length = parse_number(replace_all(trim(part), "L", "")).value_or(-1);
    if (length < 0 || length > 1e9) refuse_array();
    if (length != 1) lengths.push_back(static_cast<std::size_t>(length));
  }
  if (lengths.size() > 2) return std::nullopt;
  lengths.resize(2, 1);
  return std::pair(lengths[0], lengths[1]);
}

void add_npy(std::string_view bytes, const std::string& name, std::vector<MatArray>& arrays,
             std::size_t& values) {
  if (!bytes.starts_with(npy_signature) || bytes.size() < 12) refuse_array();
  ByteCursor cursor(bytes.substr(8));
  const std::string_view header =
      cursor.take(bytes[6] == 1 ? cursor.next<std::uint16_t>() : cursor.next<std::uint32_t>());
  const std::vector<Field> fields = fields_of(value_of(header, "descr"));
  const auto shape = shape_of(value_of(header, "shape"));
  if (!shape || fields.empty() ||
      std::any_of(fields.begin(), fields.end(), [](const Field& field) { return field.bytes() == 0; })) {
    arrays.push_back({.name = name, .is_unreadable = true});
    return;
  }
  const auto [rows, columns] = *shape;
  std::size_t record_bytes = 0;
  for (const Field& field : fields) record_bytes += field.bytes();
  if (rows * columns > cursor.left() / record_bytes) refuse_array();
  if ((values += rows * columns * fields.size()) > limits::mat_values)
    fail("it has more than the limit of {} values; save the heart's channel by itself", limits::mat_values);
  const std::string_view data = cursor.take(cursor.left());
  const bool is_by_column = value_of(header, "fortran_order").starts_with("True");
  std::size_t within = 0;
  for (const Field& field : fields) {
    const auto type = field.sample_type();
    MatArray array{.name = field.name.empty() ? name : name + "." + field.name,
                   .rows = rows,
                   .is_unreadable = !type && !field.is_text()};
    for (std::size_t i = 0, size = field.bytes(); i < rows * columns && !array.is_unreadable; ++i) {
      const std::size_t at = (is_by_column ? i : i % rows * columns + i / rows) * record_bytes + within;
      if (type)
        array.numbers.push_back(load_sample(data.data() + at, *type, field.order()));
      else
        array.texts.push_back(field.text(data.substr(at, size)));
    }
    within += field.bytes();
    arrays.push_back(std::move(array));
  }
}

}  // namespace

bool is_numpy(std::string_view bytes) {
  constexpr std::size_t name_at = 30;  // of an archive's first file
  if (!is_zip(bytes) || bytes.size() < name_at) return bytes.starts_with(npy_signature);
  return bytes.substr(name_at, load<std::uint16_t>(bytes.data() + 26)).ends_with(".npy");
}

std::vector<MatArray> read_numpy_arrays(std::string_view bytes, const Path& path) {
  const auto before_ending = [](const std::string& file) {
    const std::string name = as_utf8(file.substr(0, file.find('.')));
    return name.empty() || name == "-" ? "array" : name;
  };
  std::vector<MatArray> arrays;
  std::size_t values = 0;
  if (!is_zip(bytes)) {
    add_npy(bytes, before_ending(path_text(path.filename())), arrays, values);
    return arrays;
  }
  ZipArchive archive(bytes);
  for (const std::string& file : archive.names())
    if (file.ends_with(".npy"))
      add_npy(archive.read(file, limits::unpacked_bytes).value_or(""), before_ending(file), arrays, values);
  return arrays;
}

}  // namespace kardia
