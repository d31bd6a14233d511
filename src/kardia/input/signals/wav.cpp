// WAV, in which some shirts and sound cards store an ECG.
#include "kardia/containers/byte_cursor.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/records.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

struct WavLayout {
  std::size_t channels = 0;
  double rate_hz = 0;
  SampleType type = SampleType::i16;
};

WavLayout parse_wav_layout(std::string_view chunk) {
  constexpr std::uint16_t whole_numbers = 1;
  constexpr std::uint16_t floats = 3;
  constexpr std::uint16_t extensible = 0xFFFE;
  const ByteCursor fields(chunk);
  const auto coding = fields.at<std::uint16_t>(fields.at<std::uint16_t>(0) == extensible ? 24 : 0);
  WavLayout layout{.channels = fields.at<std::uint16_t>(2), .rate_hz = real(fields.at<std::uint32_t>(4))};
  if (layout.channels == 0 || layout.channels > limits::channels)
    fail("its header gives {} channels; the file is corrupt", layout.channels);
  const std::size_t bytes = fields.at<std::uint16_t>(12) / layout.channels;
  constexpr std::array whole_types{SampleType::u8, SampleType::i16, SampleType::i24, SampleType::i32};
  if (coding == whole_numbers && bytes >= 1 && bytes <= whole_types.size())
    layout.type = whole_types.at(bytes - 1);
  else if (coding == floats && (bytes == 4 || bytes == 8))
    layout.type = bytes == 4 ? SampleType::f32 : SampleType::f64;
  else
    fail("it is a WAV file whose samples are compressed; save it as uncompressed PCM");
  return layout;
}

// WAV has no names for channels, so they take that of the file.
RawRecording wav_recording(const RandomBytes& file, const WavLayout& layout, std::size_t first_byte,
                           std::size_t stated_bytes, const Path& path) {
  RawRecording raw{.format = "wav"};
  const std::size_t frame_bytes = layout.channels * size_of(layout.type);
  const std::size_t left = file.size() - first_byte;
  // A recorder writes the length when it stops.
  const bool is_open_ended = stated_bytes == 0 || stated_bytes >= 0x7FFF0000;
  const std::size_t frames = (is_open_ended ? left : std::min(left, stated_bytes)) / frame_bytes;
  if (!is_open_ended && left < stated_bytes)
    raw.notes.push_back(
        cut_short_note(real(frames) / layout.rate_hz, real(stated_bytes / frame_bytes) / layout.rate_hz));
  const std::string file_name = as_utf8(path_text(path.filename()));
  const std::string stem = file_name.substr(0, file_name.find('.'));
  for (std::size_t c = 0; c < layout.channels; ++c) {
    raw.channels.push_back(record_channel(layout.channels == 1 ? stem : std::to_string(c + 1), layout.rate_hz,
                                          file,
                                          {.first_byte = first_byte,
                                           .record_bytes = frame_bytes,
                                           .records = frames,
                                           .within = c * size_of(layout.type),
                                           .type = layout.type}));
  }
  return raw;
}

std::optional<RawRecording> read_wav(const SignalSource& source, const SignalSettings& /*settings*/) {
  if (!source.head.starts_with("RIFF") || source.head.size() < 12 || source.head.substr(8, 4) != "WAVE")
    return std::nullopt;
  const RandomBytes file = source.unpacked_file();
  std::optional<WavLayout> layout;
  for (std::size_t at = 12; at + 8 <= file.size();) {
    const std::string header = file.read(at, 8);
    const std::size_t size = ByteCursor(header).at<std::uint32_t>(4);
    if (header.starts_with("fmt "))
      layout = parse_wav_layout(file.read(at + 8, std::min<std::size_t>(size, 40)));
    if (header.starts_with("data") && layout) return wav_recording(file, *layout, at + 8, size, source.path);
    at += 8 + size + size % 2;
  }
  fail("it is a WAV file without samples; copy or save it again");
}

}  // namespace

SignalFormat wav_format() { return {.name = "wav", .read = read_wav}; }

}  // namespace kardia
