// Unisens, as movisens writes it: unisens.xml describes a file for each signal and each list of events.
#include <map>
#include <pugixml.hpp>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/records.hpp"
#include "kardia/input/signals/text_rows.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

bool is_unisens(const SignalSource& source) {
  const std::string start = text_start(source.head, 512);
  return trim(start).starts_with('<') && start.find("<unisens") != std::string::npos;
}

void load_description(const SignalSource& source, pugi::xml_document& document) {
  const std::string bytes = source.unpacked_file().whole(limits::protocol_bytes);
  if (const auto result = document.load_buffer(bytes.data(), bytes.size()); !result)
    fail("its XML is corrupt ({}); copy it again", result.description());
}

std::string text_of(pugi::xml_node entry, const char* name) { return as_utf8(entry.attribute(name).value()); }

double number_of(pugi::xml_node entry, const char* name, std::optional<double> otherwise = std::nullopt) {
  const std::string text = text_of(entry, name);
  const auto number = text.empty() ? otherwise : parse_number(trim(text));
  if (!number) fail("its {} is {}, which is no number; correct unisens.xml", name, quote(text));
  return *number;
}

RowLayout row_layout(pugi::xml_node entry, const RandomBytes& file) {
  const pugi::xml_node format = entry.child("csvFileFormat");
  const std::string separator = text_of(format, "separator");
  return {.file = file,
          .delimiter = separator.empty() ? ';' : (separator == "\\t" ? '\t' : separator[0]),
          .has_decimal_comma = text_of(format, "decimalSeparator") == ","};
}

Channel binary_channel(pugi::xml_node entry, const RandomBytes& file, std::size_t index, std::size_t count) {
  static const std::map<std::string, SampleType> types{
      {"int8", SampleType::i8},    {"uint8", SampleType::u8},  {"int16", SampleType::i16},
      {"uint16", SampleType::u16}, {"int32", SampleType::i32}, {"uint32", SampleType::u32},
      {"float", SampleType::f32},  {"double", SampleType::f64}};
  const auto type = types.find(lower(text_of(entry, "dataType")));
  if (type == types.end()) fail("its dataType {} is not known", quote(text_of(entry, "dataType")));
  const std::size_t size = size_of(type->second);
  const double scale = number_of(entry, "lsbValue", 1);
  const bool is_big = lower(text_of(entry.child("binFileFormat"), "endianess")) == "big";
  return record_channel("", number_of(entry, "sampleRate"), file,
                        {.record_bytes = count * size,
                         .records = file.size() / (count * size),
                         .within = index * size,
                         .type = type->second,
                         .order = is_big ? std::endian::big : std::endian::little,
                         .scale = scale,
                         .offset = -number_of(entry, "baseline", 0) * scale});
}

// A study often keeps only some of the files, so one that is missing leaves the others readable.
void add_signal(pugi::xml_node entry, const SignalSource& source, RawRecording& raw) {
  const std::string id = text_of(entry, "id");
  const auto described = entry.children("channel");
  const auto count = static_cast<std::size_t>(std::distance(described.begin(), described.end()));
  if (raw.channels.size() + count > limits::channels)
    fail("it has more than the limit of {} channels", limits::channels);
  std::size_t index = 0;
  std::optional<std::size_t> rows;
  for (const pugi::xml_node one : described) {
    Channel channel;
    try {
      channel = naming_file(id, [&] {
        const RandomBytes file = RandomBytes::open(source.beside(id));
        if (entry.child("csvFileFormat").empty()) return binary_channel(entry, file, index, count);
        const RowLayout layout = row_layout(entry, file);
        if (!rows) rows = scan_rows(layout, raw.notes);
        return row_channel("", layout, index, *rows, {{.rate_hz = number_of(entry, "sampleRate")}});
      });
    } catch (const Error& error) {
      channel = faulty_channel({}, error.what());
    }
    channel.name = text_of(one, "name");
    channel.type = text_of(entry, "contentClass");
    channel.unit = entry.child("csvFileFormat").empty() ? text_of(entry, "unit") : "";
    raw.channels.push_back(std::move(channel));
    ++index;
  }
}

// Each row has a sample, a type and a comment.
void add_events(pugi::xml_node entry, const SignalSource& source, RawRecording& raw) {
  const std::string id = text_of(entry, "id");
  const double rate_hz = number_of(entry, "sampleRate");
  if (entry.child("csvFileFormat").empty() || !(rate_hz > 0)) fail("only events in CSV with a rate are read");
  const RowLayout layout = row_layout(entry, RandomBytes::open(source.beside(id)));
  const std::size_t before = raw.markers.size();
  LineStream lines(layout.file);
  while (const auto line = lines.next()) {
    if (trim(*line).empty()) continue;
    const auto sample = parse_number(layout.cell(*line, 0));
    if (!sample) fail("line {}: it does not start with a sample", lines.line_number());
    raw.add_marker({.onset_s = *sample / rate_hz, .code = as_utf8(layout.cell(*line, 1)), .stream = id});
  }
  raw.marker_streams.emplace_back(id, raw.markers.size() - before);
}

std::optional<RawRecording> read_unisens(const SignalSource& source, const SignalSettings& /*settings*/) {
  if (!is_unisens(source)) return std::nullopt;
  pugi::xml_document document;
  load_description(source, document);
  const pugi::xml_node root = document.child("unisens");
  RawRecording raw{
      .format = "unisens",
      .clock = {.start = parse_timestamp(text_of(root, "timestampStart")).value_or(StartTime{})}};
  for (const pugi::xml_node entry : root.children("signalEntry")) add_signal(entry, source, raw);
  for (const pugi::xml_node entry : root.children("eventEntry")) {
    const std::size_t before = raw.markers.size();
    try {
      add_events(entry, source, raw);
    } catch (const Error& error) {
      raw.markers.resize(before);
      raw.notes.push_back(
          fmt::format("the events in {} were not read: {}", text_of(entry, "id"), error.what()));
    }
  }
  return raw;
}

std::vector<Path> unisens_companions(const SignalSource& source) {
  if (!is_unisens(source)) return {};
  pugi::xml_document document;
  load_description(source, document);
  std::vector<Path> files;
  for (const pugi::xml_node entry : document.child("unisens").children())
    if (is_one_of(entry.name(), {"signalEntry", "eventEntry"}))
      files.push_back(source.beside(text_of(entry, "id")));
  std::error_code error;
  std::erase_if(files, [&](const Path& file) { return !std::filesystem::is_regular_file(file, error); });
  return files;
}

}  // namespace

SignalFormat unisens_format() {
  return {.name = "unisens", .read = read_unisens, .companions = unisens_companions};
}

}  // namespace kardia
