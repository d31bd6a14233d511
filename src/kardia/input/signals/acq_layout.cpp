#include "kardia/input/signals/acq_layout.hpp"

#include "kardia/containers/encoding.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

// The format has no signature. It starts with a revision, a length, a count of channels and a tick in ms.
bool starts_like_acq(std::string_view head, std::endian order) {
  if (head.size() < 160) return false;
  const ByteCursor header(head, order);
  const auto revision = header.at<std::int32_t>(2);
  const auto length = header.at<std::int32_t>(6);
  const auto tick_ms = header.at<double>(16);
  return revision >= 30 && revision < 400 && length >= 150 && length < 1 << 24 &&
         header.at<std::int16_t>(10) > 0 && tick_ms > 1e-4 && tick_ms < 1e7;
}

AcqChannel read_acq_channel(const AcqLayout& acq, std::size_t at) {
  const auto text = [&](std::size_t offset, std::size_t size) {
    return as_utf8(trim(up_to_zero(acq.file.read(at + offset, size))));
  };
  AcqChannel channel{.name = text(6, 40),
                     .unit = text(68, 20),
                     .samples = acq.size_at(at + 88),
                     .scale = acq.at<double>(at + 92),
                     .offset = acq.at<double>(at + 100)};
  if (acq.revision >= acq_revision::v3_7)
    channel.divider =
        std::max<std::size_t>(1, acq.at<std::uint16_t>(at + (acq.revision >= acq_revision::v4 ? 152 : 250)));
  return channel;
}

// Each channel has a size and a kind. Some versions put bytes of unknown meaning before them.
std::size_t read_acq_sample_types(AcqLayout& acq, std::size_t from) {
  constexpr std::size_t most_unknown_bytes = 4096;
  const std::size_t size = 4 * acq.channels.size();
  const std::string bytes = acq.file.read(from, most_unknown_bytes + size);
  for (std::size_t skipped = 0; skipped + size <= bytes.size(); ++skipped) {
    ByteCursor types(std::string_view(bytes).substr(skipped), acq.order);
    const auto takes_type = [&](AcqChannel& channel) {
      const auto width = types.next<std::uint16_t>();
      const auto kind = types.next<std::uint16_t>();
      channel.type = width == 2 ? SampleType::i16 : SampleType::f64;
      return (width == 2 && kind == 2) || (width == 8 && kind <= 1);
    };
    if (std::all_of(acq.channels.begin(), acq.channels.end(), takes_type)) return from + skipped + size;
  }
  fail("its header does not say how the samples are stored; the file is corrupt");
}

}  // namespace

std::size_t AcqLayout::data_bytes() const {
  std::size_t bytes = 0;
  for (const AcqChannel& channel : channels) bytes += channel.samples * size_of(channel.type);
  return bytes;
}

std::size_t AcqLayout::byte_of(std::size_t channel, std::size_t sample) const {
  const std::size_t tick = sample * channels[channel].divider;
  std::size_t byte = first_byte;
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const AcqChannel& other = channels[c];
    const std::size_t before = (tick + other.divider - (c < channel ? 0 : 1)) / other.divider;
    byte += std::min(before, other.samples) * size_of(other.type);
  }
  return byte;
}

std::optional<AcqLayout> read_acq_layout(const SignalSource& source) {
  const std::endian order =
      starts_like_acq(source.head, std::endian::big) ? std::endian::big : std::endian::little;
  if (!starts_like_acq(source.head, order)) return std::nullopt;
  AcqLayout acq{.file = source.unpacked_file(), .order = order};
  acq.revision = acq.at<std::int32_t>(2);
  acq.tick_hz = 1000 / acq.at<double>(16);
  const bool is_v4 = acq.revision >= acq_revision::v4;
  acq.is_compressed = acq.revision >= acq_revision::v3_8 && acq.size_at(is_v4 ? 972 : 1936) != 0;
  std::size_t at = acq.size_at(6);
  const std::size_t paddings = acq.revision >= acq_revision::v4_3 ? acq.at<std::uint16_t>(2398) : 0;
  for (std::size_t i = 0; i < paddings; ++i) at += acq.size_at(at);
  const std::size_t count = acq.at<std::uint16_t>(10);
  const std::size_t channel_bytes = acq.size_at(at);
  if (count > limits::channels || channel_bytes < 108 || count * channel_bytes > acq.file.size())
    fail("its header promises {} channels, and has no room for them; the file is corrupt", count);
  for (std::size_t i = 0; i < count; ++i, at += channel_bytes)
    acq.channels.push_back(read_acq_channel(acq, at));
  at += is_v4 ? acq.size_at(at) : acq.at<std::uint16_t>(at);  // past the settings of the hardware
  acq.first_byte = read_acq_sample_types(acq, at);
  for (AcqChannel& channel : acq.channels)
    if (channel.type == SampleType::f64) std::tie(channel.scale, channel.offset) = std::pair(1.0, 0.0);
  // Nothing unpacks to much more than a thousand times its size.
  check_promised_bytes(real(acq.data_bytes()), acq.file.size());
  return acq;
}

}  // namespace kardia
