// XDF, as LabRecorder writes the streams of the Lab Streaming Layer.
#include <cmath>
#include <map>
#include <pugixml.hpp>
#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/channel_roles.hpp"
#include "kardia/input/signals/xdf_chunks.hpp"
#include "kardia/input/signals/xdf_clock.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

struct XdfStream {
  std::string name, type;
  double nominal_hz = 0;
  XdfSampleLayout layout;
  std::vector<Channel> columns;  // their names, types and units
  std::vector<XdfChunk> chunks;
  ClockOffsets offsets;
  std::optional<StampLines> lines;                      // of a sampled signal
  std::vector<std::pair<Marker, std::size_t>> entries;  // of any other stream, each with its byte
  double last_stamp = 0;
};

std::string xdf_text(pugi::xml_node node, const char* child) {
  return as_utf8(trim(node.child_value(child)));
}

XdfStream read_xdf_stream_header(std::string_view xml) {
  static const std::map<std::string, std::optional<SampleType>> types{
      {"int8", SampleType::i8},   {"int16", SampleType::i16},   {"int32", SampleType::i32},
      {"int64", SampleType::i64}, {"float32", SampleType::f32}, {"double64", SampleType::f64},
      {"string", std::nullopt}};
  pugi::xml_document document;
  document.load_buffer(xml.data(), xml.size());
  const pugi::xml_node info = document.child("info");
  XdfStream stream{.name = xdf_text(info, "name"),
                   .type = xdf_text(info, "type"),
                   .nominal_hz = parse_number(xdf_text(info, "nominal_srate")).value_or(0)};
  const double count = parse_number(xdf_text(info, "channel_count")).value_or(-1);
  const auto type = types.find(xdf_text(info, "channel_format"));
  if (type == types.end() || count < 0 || count > limits::channels)
    fail("the header of its stream {} does not give its channels and their format; the file is corrupt",
         quote(stream.name));
  stream.layout = {static_cast<std::size_t>(count), type->second};
  if (stream.layout.type && stream.nominal_hz > 1e-6) stream.lines.emplace(stream.nominal_hz);
  pugi::xml_node described = info.child("desc").child("channels").child("channel");
  for (std::size_t c = 0; c < stream.layout.columns; ++c, described = described.next_sibling("channel")) {
    const std::string label = xdf_text(described, !described.child("label").empty() ? "label" : "name");
    const std::string own_type = xdf_text(described, "type");
    const bool is_alone = stream.layout.columns == 1;
    stream.columns.push_back(
        {.name = is_alone ? stream.name : (label.empty() ? fmt::format("{} {}", stream.name, c + 1) : label),
         .unit = xdf_text(described, "unit"),
         .type = (is_alone ? label + " " : "") + (own_type.empty() ? stream.type : own_type)});
  }
  return stream;
}

void read_xdf_samples(std::string_view content, const XdfChunk& chunk, XdfStream& stream) {
  for_each_xdf_sample(content, stream.layout, [&](std::optional<double> stamp, std::string_view values) {
    stream.last_stamp =
        stamp.value_or(stream.last_stamp + (stream.nominal_hz > 0 ? 1 / stream.nominal_hz : 0));
    if (!(std::abs(stream.last_stamp) < 1e13))
      fail("its stream {} has a time stamp that is no time; the file is corrupt", quote(stream.name));
    if (stream.lines) return stream.lines->add(stream.last_stamp, chunk.first_byte);
    if (stream.entries.size() == limits::markers)
      fail("it has more than the limit of {} markers", limits::markers);
    const std::string code = stream.layout.type && !values.empty()
                                 ? format_number(load_sample(values.data(), *stream.layout.type))
                                 : as_utf8(trim(values));
    stream.entries.emplace_back(Marker{.onset_s = stream.last_stamp, .code = code, .stream = stream.name},
                                chunk.first_byte);
  });
  if (stream.lines) stream.chunks.push_back(chunk);
}

std::map<std::uint32_t, XdfStream> read_xdf_streams(const RandomBytes& file, RawRecording& raw) {
  std::map<std::uint32_t, XdfStream> streams;
  std::size_t columns = 0;
  const bool is_whole = for_each_xdf_chunk(file, [&](const XdfChunk& chunk) {
    if (chunk.tag < XdfTag::file_header || chunk.tag > XdfTag::clock_offset) return;
    const std::string content = file.read(chunk.first_byte, chunk.size);
    if (chunk.tag == XdfTag::file_header) {
      pugi::xml_document document;
      document.load_buffer(content.data(), content.size());
      raw.clock.start = parse_timestamp(xdf_text(document.child("info"), "datetime")).value_or(StartTime{});
      return;
    }
    const ByteCursor bytes(content);
    const auto id = bytes.at<std::uint32_t>(0);
    if (chunk.tag == XdfTag::stream_header) {
      columns += 1 + streams.try_emplace(id, read_xdf_stream_header(std::string_view(content).substr(4)))
                         .first->second.columns.size();
      if (columns > limits::channels) fail("it has more than the limit of {} channels", limits::channels);
    } else if (!streams.contains(id)) {
      fail("its chunk at byte {} belongs to no stream; the file is corrupt", chunk.first_byte);
    } else if (chunk.tag == XdfTag::samples) {
      read_xdf_samples(content, chunk, streams.at(id));
    } else {
      streams.at(id).offsets.add(bytes.at<double>(4), bytes.at<double>(12), chunk.first_byte);
    }
  });
  if (!is_whole)
    raw.notes.emplace_back("it was cut short, as by a crash, and was read up to its last whole chunk");
  return streams;
}

void add_xdf_channels(const RandomBytes& file, XdfStream& stream, StampLines& lines, SampleType type,
                      RawRecording& raw) {
  const std::vector<Segment> segments = lines.finish(stream.offsets);
  if (segments.size() * stream.columns.size() > limits::markers)
    fail("it has more than the limit of {} pauses in all its channels", limits::markers);
  const auto chunks = std::make_shared<const std::vector<XdfChunk>>(std::move(stream.chunks));
  // The segments time the samples. The channel's own rate only sets a detector's filters.
  const bool is_nominal_wrong =
      segments.size() == 1 && std::abs(segments[0].rate_hz / stream.nominal_hz - 1) > 0.1;
  for (std::size_t c = 0; c < stream.columns.size(); ++c) {
    Channel& channel = raw.channels.emplace_back(stream.columns[c]);
    channel.rate_hz = is_nominal_wrong ? segments[0].rate_hz : stream.nominal_hz;
    channel.samples = lines.samples();
    channel.segments = segments;
    channel.open = [=, columns = stream.columns.size()] {
      return open_xdf_column(file, chunks, columns, type, c);
    };
  }
}

// A stream of numbers without a rate may as well be a heart rate or a mouse's position.
void add_xdf_markers(XdfStream& stream, const std::optional<std::string>& heart_channel, RawRecording& raw) {
  raw.marker_streams.emplace_back(stream.name, stream.entries.size());
  if (heart_channel == stream.name)
    fail("its stream {} has no sampling rate, so it is no signal", quote(stream.name));
  if (stream.layout.type &&
      role_of_channel({.name = stream.type, .type = stream.name}) != ChannelRole::trigger)
    return;
  for (auto& [marker, byte] : stream.entries) {
    marker.onset_s = stream.offsets.corrected(marker.onset_s, byte);
    raw.add_marker(std::move(marker));
  }
}

// The streams start at different times. Second 0 is the first sample of the first that looks like a heart's.
void count_from_heart_stream(RawRecording& raw) {
  std::optional<double> first_s;
  std::optional<double> earliest_s;
  for (const Channel& channel : raw.channels) {
    if (channel.samples == 0) continue;
    first_s = first_s.value_or(channel.time_at(0));
    earliest_s = std::min(earliest_s.value_or(HUGE_VAL), channel.time_at(0));
  }
  for (const ChannelRole role : {ChannelRole::cardiac, ChannelRole::pulse, ChannelRole::ecg})
    if (const auto hearts = channels_with(raw, role); !hearts.empty()) first_s = hearts.front()->time_at(0);
  const double zero_s = first_s.value_or(raw.markers.empty() ? 0 : raw.markers.front().onset_s);
  if (const double late_s = zero_s - earliest_s.value_or(zero_s); late_s < limits::recording_s)
    raw.clock.start = shifted(raw.clock.start, late_s);
  for (Channel& channel : raw.channels)
    for (Segment& segment : channel.segments) segment.start_s -= zero_s;
  for (Marker& marker : raw.markers) marker.onset_s -= zero_s;
}

std::optional<RawRecording> read_xdf(const SignalSource& source, const SignalSettings& settings) {
  if (!source.head.starts_with("XDF:")) return std::nullopt;
  const RandomBytes file = source.unpacked_file();
  RawRecording raw{.format = "xdf"};
  for (auto& [id, stream] : read_xdf_streams(file, raw)) {
    stream.offsets.fit();
    if (stream.lines && stream.layout.type)
      add_xdf_channels(file, stream, *stream.lines, *stream.layout.type, raw);
    else
      add_xdf_markers(stream, settings.channel, raw);
  }
  count_from_heart_stream(raw);
  return raw;
}

}  // namespace

SignalFormat xdf_format() { return {.name = "xdf", .read = read_xdf}; }

}  // namespace kardia
