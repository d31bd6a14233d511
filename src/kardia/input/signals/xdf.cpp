// XDF, as LabRecorder writes the streams of the Lab Streaming Layer.
#include <cmath>
#include <map>
#include <pugixml.hpp>
#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/channel_roles.hpp"
#include "kardia/input/signals/xdf_chunks.hpp"
#include "kardia/input/signals/xdf_clock.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/time/stamp_fit.hpp"

namespace kardia {
namespace {

constexpr std::size_t most_rated_markers = 100'000;

struct XdfStream {
  std::string name, type;
  double nominal_hz = 0;
  XdfSampleLayout layout;
  std::vector<Channel> columns;  // their names, types and units
  std::vector<XdfChunk> chunks;
  ClockOffsets offsets;
  std::optional<StampFit> stamps;                       // if it states a rate
  std::vector<std::pair<Marker, std::size_t>> entries;  // if it may be markers, each with its byte
  bool may_be_markers = false;                          // by its type or its name
  double last_stamp = 0;
  std::string fault;  // why it cannot be read, if so

  // Streams of markers often state a rate, although they send one number for each event.
  bool is_sampled() const {
    if (!stamps || entries.size() < stamps->samples() || entries.empty()) return stamps.has_value();
    return entries.size() > 50 &&
           real(entries.size()) > 0.5 * nominal_hz * (last_stamp - entries.front().first.onset_s);
  }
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
  stream.may_be_markers = role_of_channel({.name = stream.type, .type = stream.name}) == ChannelRole::trigger;
  stream.layout = {static_cast<std::size_t>(count), type->second};
  if (stream.layout.type && stream.nominal_hz > 1e-6)
    stream.stamps.emplace(1 / stream.nominal_hz, std::max(0.03, 2 / stream.nominal_hz),
                          /*is_step_stated=*/true);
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
      fail("it has a time stamp that is no time; the file is corrupt");
    if (stream.stamps) stream.stamps->add(stream.last_stamp, chunk.first_byte);
    if (stream.stamps && (!stream.may_be_markers || stream.entries.size() == most_rated_markers)) return;
    if (stream.entries.size() == limits::markers)
      fail("it has more than the limit of {} markers", limits::markers);
    const std::string code = stream.layout.type && !values.empty()
                                 ? format_number(load_sample(values.data(), *stream.layout.type))
                                 : as_utf8(trim(values));
    stream.entries.emplace_back(Marker{.onset_s = stream.last_stamp, .code = code, .stream = stream.name},
                                chunk.first_byte);
  });
  if (stream.stamps) stream.chunks.push_back(chunk);
}

// A fault in one stream leaves the others readable.
template <class Work>
void noting_fault(XdfStream& stream, const Work& work) {
  try {
    if (stream.fault.empty()) work();
  } catch (const Error& error) {
    stream.fault = fmt::format("its stream {} cannot be read: {}", quote(stream.name), error.what());
  }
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
      noting_fault(streams.at(id), [&] { read_xdf_samples(content, chunk, streams.at(id)); });
    } else {
      streams.at(id).offsets.add(bytes.at<double>(4), bytes.at<double>(12), chunk.first_byte);
    }
  });
  if (!is_whole)
    raw.notes.emplace_back("it was cut short, as by a crash, and was read up to its last whole chunk");
  return streams;
}

// Stamps arrive in bursts, and a device's rate is never quite the one that it states. So each run of samples
// without a loss gets a fitted line.
void add_xdf_channels(const RandomBytes& file, XdfStream& stream, RawRecording& raw) {
  StampFit& stamps = stream.stamps.value();
  stamps.shift([&](double stamp, std::size_t byte) { return stream.offsets.offset_s(stamp, byte); });
  FittedStamps fitted = stamps.finish();
  if (fitted.runs.size() * stream.columns.size() > limits::markers)
    fail("it has more than the limit of {} pauses in all its channels", limits::markers);
  std::vector<Segment> segments;
  double end_s = -HUGE_VAL;
  for (const StampedRun& run : fitted.runs) {
    segments.push_back({run.first_sample, std::max(run.start_s, end_s), 1 / run.step_s});
    end_s = segments.back().start_s + real(run.samples) * run.step_s;
  }
  const double rate_error = std::abs(fitted.step_s * stream.nominal_hz - 1);
  if (rate_error > 0.03)
    fitted.notes.push_back(
        fmt::format("its stream {} states {:g} Hz, and its time stamps, which were followed, give {:.5g} Hz; "
                    "if samples were lost all along, the intervals are too long",
                    quote(stream.name), stream.nominal_hz, 1 / fitted.step_s));
  const auto chunks = std::make_shared<const std::vector<XdfChunk>>(std::move(stream.chunks));
  for (std::size_t c = 0; c < stream.columns.size(); ++c) {
    Channel& channel = raw.channels.emplace_back(stream.columns[c]);
    // The segments time the samples. The channel's own rate only sets a detector's filters.
    channel.rate_hz = rate_error > 0.1 ? 1 / fitted.step_s : stream.nominal_hz;
    channel.samples = stamps.samples();
    channel.segments = segments;
    channel.late_s = fitted.late_s;
    channel.notes = fitted.notes;
    channel.open = [=, columns = stream.columns.size(), type = stream.layout.type.value()] {
      return open_xdf_column(file, chunks, columns, type, c);
    };
  }
}

// A stream of numbers without a rate may as well be a heart rate or a mouse's position.
void add_xdf_markers(XdfStream& stream, RawRecording& raw) {
  raw.marker_streams.emplace_back(stream.name, stream.entries.size());
  if (stream.layout.type && !stream.may_be_markers) return;
  for (auto& [marker, byte] : stream.entries) {
    marker.onset_s += stream.offsets.offset_s(marker.onset_s, byte);
    raw.add_marker(std::move(marker));
  }
}

// The streams start at different times. Second 0 is the first sample of the heart's: the one that is named,
// or else the first that looks like one.
void count_from_heart_stream(RawRecording& raw, const SignalSettings& settings) {
  std::optional<double> first_s;
  std::optional<double> earliest_s;
  for (const Channel& channel : raw.channels) {
    if (channel.samples == 0) continue;
    first_s = first_s.value_or(channel.time_at(0));
    earliest_s = std::min(earliest_s.value_or(HUGE_VAL), channel.time_at(0));
  }
  for (const ChannelRole role : {ChannelRole::cardiac, ChannelRole::pulse, ChannelRole::ecg})
    if (const auto hearts = channels_with(raw, role);
        !hearts.empty() && (role != ChannelRole::ecg || settings.kind != SignalKind::ppg))
      first_s = hearts.front()->time_at(0);
  if (settings.channel)
    if (const Channel& named = find_channel(raw, *settings.channel, "signal.channel"); named.samples > 0)
      first_s = named.time_at(0);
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
    if (!stream.is_sampled() && settings.channel == stream.name)
      fail("its stream {} has no sampling rate, so it is no signal", quote(stream.name));
    noting_fault(stream, [&, &own = stream] {
      own.is_sampled() ? add_xdf_channels(file, own, raw) : add_xdf_markers(own, raw);
    });
    if (stream.fault.empty()) continue;
    raw.notes.push_back(stream.fault);
    if (stream.is_sampled())
      for (const Channel& column : stream.columns)
        raw.channels.push_back(faulty_channel(column, stream.fault));
  }
  count_from_heart_stream(raw, settings);
  return raw;
}

}  // namespace

SignalFormat xdf_format() { return {.name = "xdf", .read = read_xdf}; }

}  // namespace kardia
