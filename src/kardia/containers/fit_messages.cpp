#include "kardia/containers/fit_messages.hpp"

#include "kardia/containers/byte_cursor.hpp"

namespace kardia {
namespace {

struct FitField {
  std::uint8_t number, size, base_type;
};

struct FitDefinition {
  int message = 0;
  std::endian order = std::endian::little;
  std::vector<FitField> fields;
  std::size_t bytes = 0;  // with those of developers' fields
};

FitDefinition read_fit_definition(ByteCursor& bytes, bool has_developer_fields) {
  bytes.take(1);
  FitDefinition definition{.order = bytes.next<std::uint8_t>() == 0 ? std::endian::little : std::endian::big};
  definition.message = load<std::uint16_t>(bytes.take(2).data(), definition.order);
  definition.fields.resize(bytes.next<std::uint8_t>());
  for (FitField& field : definition.fields) {
    field = {bytes.next<std::uint8_t>(), bytes.next<std::uint8_t>(), bytes.next<std::uint8_t>()};
    definition.bytes += field.size;
  }
  for (int left = has_developer_fields ? bytes.next<std::uint8_t>() : 0; left > 0; --left)
    definition.bytes += static_cast<std::uint8_t>(bytes.take(3)[1]);
  return definition;
}

// Arrays are padded with the type's largest value, which stands for none.
FitMessage read_fit_message(ByteCursor bytes, const FitDefinition& definition) {
  static const std::map<unsigned, std::pair<SampleType, double>> types{{0, {SampleType::u8, 0xFF}},
                                                                       {2, {SampleType::u8, 0xFF}},
                                                                       {4, {SampleType::u16, 0xFFFF}},
                                                                       {6, {SampleType::u32, 0xFFFFFFFF}}};
  FitMessage message{.number = definition.message};
  for (const FitField& field : definition.fields) {
    const std::string_view stored = bytes.take(field.size);
    const auto known = types.find(field.base_type & 0x1FU);
    if (known == types.end()) continue;
    const auto [type, none] = known->second;
    for (std::size_t at = 0; at + size_of(type) <= stored.size(); at += size_of(type))
      if (const double value = load_sample(stored.data() + at, type, definition.order); value != none)
        message.fields[field.number].push_back(value);
  }
  return message;
}

// Returns false if the last record is not whole.
bool read_fit_records(ByteCursor bytes, const std::function<void(const FitMessage&)>& visit) {
  std::map<unsigned, FitDefinition> definitions;
  std::uint32_t timestamp = 0;
  while (bytes.left() > 0) {
    const unsigned header = bytes.next<std::uint8_t>();
    const bool has_short_time = (header & 0x80U) != 0;
    const unsigned local = has_short_time ? (header >> 5U) & 3U : header & 15U;
    if (!has_short_time && (header & 0x40U) != 0) {
      try {
        definitions[local] = read_fit_definition(bytes, (header & 0x20U) != 0);
      } catch (const Error&) {
        return false;
      }
      continue;
    }
    if (!definitions.contains(local)) fail("one of its messages has no definition; the file is corrupt");
    if (definitions[local].bytes > bytes.left()) return false;
    FitMessage message =
        read_fit_message(ByteCursor(bytes.take(definitions[local].bytes)), definitions[local]);
    if (has_short_time)
      message.fields[FitMessage::timestamp_field] = {
          static_cast<double>(timestamp + ((header - timestamp) & 31U))};
    timestamp = static_cast<std::uint32_t>(message.value(FitMessage::timestamp_field).value_or(timestamp));
    visit(message);
  }
  return true;
}

}  // namespace

std::optional<double> FitMessage::value(int field) const {
  return fields.contains(field) ? std::optional(fields.at(field).front()) : std::nullopt;
}

bool is_fit(std::string_view bytes) {
  return bytes.size() >= 14 && (bytes[0] == 12 || bytes[0] == 14) && bytes.substr(8, 4) == ".FIT";
}

bool for_each_fit_message(std::string_view bytes, const std::function<void(const FitMessage&)>& visit) {
  constexpr std::size_t checksum_bytes = 2;
  while (is_fit(bytes)) {
    // A device that crashed has not yet written the size.
    const std::size_t stated = load<std::uint32_t>(bytes.data() + 4);
    bytes.remove_prefix(static_cast<std::size_t>(bytes[0]));
    const std::size_t size = stated == 0 ? bytes.size() : std::min(stated, bytes.size());
    if (!read_fit_records(ByteCursor(bytes.substr(0, size)), visit) || size != stated) return false;
    bytes.remove_prefix(std::min(size + checksum_bytes, bytes.size()));
  }
  return true;
}

}  // namespace kardia
