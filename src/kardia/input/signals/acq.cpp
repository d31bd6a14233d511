// BIOPAC AcqKnowledge, versions 3 to 5. The journal, which may hold names, is never read.
#include "kardia/containers/encoding.hpp"
#include "kardia/containers/gzip.hpp"
#include "kardia/input/signals/acq_layout.hpp"
#include "kardia/input/signals/records.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

class InterleavedStream : public ValueStream {
 public:
  InterleavedStream(std::shared_ptr<const AcqLayout> acq, std::size_t channel, std::size_t samples)
      : acq_(std::move(acq)), channel_(channel), samples_(samples) {}

  std::span<const double> next() override {
    values_.clear();
    if (done_ == samples_) return values_;
    const AcqChannel& channel = acq_->channels[channel_];
    const std::size_t first = acq_->byte_of(channel_, done_);
    const std::string bytes = acq_->file.read(first, 1U << 16U);
    for (; done_ < samples_; ++done_) {
      const std::size_t at = acq_->byte_of(channel_, done_) - first;
      if (at + size_of(channel.type) > bytes.size()) break;
      values_.push_back(load_sample(bytes.data() + at, channel.type, acq_->order) * channel.scale +
                        channel.offset);
    }
    return values_;
  }

 private:
  std::shared_ptr<const AcqLayout> acq_;
  std::size_t channel_, samples_, done_ = 0;
  Numbers values_;
};

struct AcqMarker {
  std::int64_t tick = 0;
  std::string text;
  bool starts_segment = false;
  double created_unix_s = 0;
};

// Each of these moves `at` past what it reads.
AcqMarker read_old_acq_marker(const AcqLayout& acq, std::size_t& at) {
  const std::size_t later = acq.revision >= acq_revision::v3_5 ? 1 : 0;
  const std::size_t header = 10 + 2 * later;
  const std::size_t length = acq.at<std::uint16_t>(at + header - 2) + later;
  AcqMarker marker{acq.at<std::int32_t>(at), as_utf8(trim(up_to_zero(acq.file.read(at + header, length))))};
  marker.starts_segment = marker.text.starts_with("Segment ");
  at += header + length;
  return marker;
}

AcqMarker read_new_acq_marker(const AcqLayout& acq, std::size_t& at) {
  const bool has_date = acq.revision >= acq_revision::v4_4;
  const std::size_t header = 16 + (has_date ? 8 : 0) + (acq.revision >= acq_revision::v4_2_late ? 8 : 0);
  const std::size_t length = acq.at<std::uint16_t>(at + header - 2);
  const std::string type = as_utf8(trim(up_to_zero(acq.file.read(at + 10, 4))));
  const std::string text = as_utf8(trim(up_to_zero(acq.file.read(at + header, length))));
  AcqMarker marker{acq.at<std::int32_t>(at), text.empty() ? type : text, type == "apnd",
                   has_date ? static_cast<double>(acq.at<std::uint64_t>(at + 14)) / 1000 : 0};
  at += header + length;
  return marker;
}

std::vector<AcqMarker> read_acq_markers(const AcqLayout& acq, std::size_t& at) {
  const bool is_v4 = acq.revision >= acq_revision::v4;
  const std::size_t stated = acq.size_at(at + 4);
  const std::size_t count = is_v4 ? std::max<std::size_t>(stated, 1) - 1 : stated;
  if (count > std::min(limits::markers, acq.file.size() / 10))
    fail("it promises {} markers; the file is corrupt", count);
  at += !is_v4 ? 8
               : 25 + (acq.revision >= acq_revision::v4_2_late ? 8 : 0) +
                     (acq.revision >= acq_revision::v4_4 ? 8 : 0);
  std::vector<AcqMarker> markers;
  for (std::size_t i = 0; i < count; ++i)
    markers.push_back((is_v4 ? read_new_acq_marker : read_old_acq_marker)(acq, at));
  // Some compressed files count the ticks from a point after the start. The first segment shows by how much.
  const std::int64_t zero =
      !markers.empty() && markers[0].starts_segment ? std::min<std::int64_t>(markers[0].tick, 0) : 0;
  for (AcqMarker& marker : markers) marker.tick -= zero;
  return markers;
}

// From the end of the markers, past the journal, to the first compressed channel.
std::size_t first_packed_channel(const AcqLayout& acq, std::size_t at, std::size_t markers) {
  if (acq.revision >= acq_revision::v4) {
    at += acq.size_at(at);
    return at + (acq.revision >= acq_revision::v4_2 ? 58 : 52) + acq.size_at(at + 24) + acq.size_at(at + 28);
  }
  constexpr std::string_view journal_tag = "\x44\x33\x22\x11";
  if (acq.file.read(at, 4) != journal_tag) at += 84 + 28 * markers;  // their colours
  at += 10 + acq.size_at(at + 6);
  return at + 38 + acq.size_at(at + 34);
}

Channel packed_acq_channel(const AcqLayout& acq, const AcqChannel& stored, std::size_t& at) {
  const std::size_t first = at + 60 + acq.size_at(at + 44) + acq.size_at(at + 48);
  const std::size_t length = acq.size_at(at + 56);
  const std::size_t width = size_of(stored.type);
  if (first + length > acq.file.size())
    fail("its compressed channel {} is cut short, so it cannot be unpacked; copy the file again",
         quote(stored.name));
  at = first + length;
  return {.samples = stored.samples, .open = [=, file = acq.file] {
            const RandomBytes bytes(inflated(
                file.read(first, length), std::min(limits::unpacked_bytes, stored.samples * width + 4096)));
            if (bytes.size() < stored.samples * width)
              fail("its channel {} has fewer samples than its header says; the file is corrupt",
                   quote(stored.name));
            // These are little-endian, whatever the header is.
            return record_channel("", 1, bytes,
                                  {.record_bytes = width,
                                   .records = stored.samples,
                                   .type = stored.type,
                                   .scale = stored.scale,
                                   .offset = stored.offset})
                .open();
          }};
}

Channel interleaved_acq_channel(const std::shared_ptr<const AcqLayout>& acq, std::size_t index) {
  const AcqChannel& stored = acq->channels[index];
  std::size_t present = 0;
  for (std::size_t beyond = stored.samples; present < beyond;) {
    const std::size_t middle = (present + beyond) / 2;
    if (acq->byte_of(index, middle) + size_of(stored.type) <= acq->file.size())
      present = middle + 1;
    else
      beyond = middle;
  }
  return {.samples = present,
          .open = [=] { return std::make_unique<InterleavedStream>(acq, index, present); }};
}

// The file's seconds go on without a jump at an appended segment. Its date says how much time went by.
Clock appended_clock(const std::vector<AcqMarker>& markers, double tick_hz) {
  Clock clock{.can_pause = true};
  double paused_s = 0;
  for (const AcqMarker& marker : markers) {
    if (!marker.starts_segment) continue;
    const double second = static_cast<double>(marker.tick) / tick_hz;
    const bool is_dated = unix_divisor(marker.created_unix_s) == 1;
    if (&marker == markers.data()) {
      if (is_dated) clock.start.unix_s = marker.created_unix_s - second;
    } else if (const double pause_s =
                   marker.created_unix_s - clock.start.unix_s.value_or(HUGE_VAL) - second - paused_s;
               is_dated && pause_s > -1) {
      clock.changes.push_back({second, std::max(pause_s, 0.0), /*is_pause=*/true});
      paused_s += clock.changes.back().by_s;
    } else if (second > 0 && !clock.untimed_from_s) {
      clock.untimed_from_s = second;
    }
  }
  return clock;
}

std::vector<Segment> appended_segments(const std::vector<AcqMarker>& markers, const Channel& channel,
                                       std::size_t divider) {
  std::vector<Segment> segments{{.rate_hz = channel.rate_hz}};
  for (const AcqMarker& marker : markers) {
    if (!marker.starts_segment || marker.tick <= 0) continue;
    const std::size_t sample = (static_cast<std::size_t>(marker.tick) + divider - 1) / divider;
    if (sample > segments.back().first_sample && sample < channel.samples)
      segments.push_back({sample, real(sample) / channel.rate_hz, channel.rate_hz});
  }
  return segments;
}

std::optional<RawRecording> read_acq(const SignalSource& source, const SignalSettings& /*settings*/) {
  auto layout = read_acq_layout(source);
  if (!layout) return std::nullopt;
  const auto acq = std::make_shared<const AcqLayout>(std::move(*layout));
  RawRecording raw{.format = "acqknowledge"};
  std::size_t at = acq->first_byte + (acq->is_compressed ? 0 : acq->data_bytes());
  const bool is_cut = at > acq->file.size();
  std::vector<AcqMarker> markers;
  try {
    markers = read_acq_markers(*acq, at);
  } catch (const Error&) {
    if (acq->is_compressed) throw;
    raw.notes.emplace_back(
        "its markers, which follow the samples, are cut short or corrupt, so it has no events, and "
        "appended segments cannot be told apart");
  }
  std::stable_sort(markers.begin(), markers.end(),
                   [](const AcqMarker& a, const AcqMarker& b) { return a.tick < b.tick; });
  for (const AcqMarker& marker : markers)
    raw.add_marker({.onset_s = static_cast<double>(marker.tick) / acq->tick_hz, .code = marker.text});
  raw.clock = appended_clock(markers, acq->tick_hz);
  if (acq->is_compressed) at = first_packed_channel(*acq, at, markers.size());
  for (std::size_t i = 0; i < acq->channels.size(); ++i) {
    const AcqChannel& stored = acq->channels[i];
    Channel& channel = raw.channels.emplace_back(acq->is_compressed ? packed_acq_channel(*acq, stored, at)
                                                                    : interleaved_acq_channel(acq, i));
    channel.name = stored.name;
    channel.unit = stored.unit;
    channel.rate_hz = acq->tick_hz / real(stored.divider);
    channel.segments = appended_segments(markers, channel, stored.divider);
    if (is_cut && i == 0)
      raw.notes.push_back(
          cut_short_note(real(channel.samples) / channel.rate_hz, real(stored.samples) / channel.rate_hz));
  }
  return raw;
}

}  // namespace

SignalFormat acq_format() { return {.name = "acqknowledge", .read = read_acq}; }

}  // namespace kardia
