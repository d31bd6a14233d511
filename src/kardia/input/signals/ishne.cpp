// ISHNE's format for Holter recordings. The fields that identify the patient are never read.
#include "kardia/containers/byte_cursor.hpp"
#include "kardia/input/signals/records.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

std::string ishne_lead_name(std::size_t code, std::size_t position) {
  constexpr std::array names{"",    "",   "X",  "Y",  "Z",  "I",  "II", "III", "aVR", "aVL",
                             "aVF", "V1", "V2", "V3", "V4", "V5", "V6", "ES",  "AS",  "AI"};
  return code >= 2 && code < names.size() ? names.at(code) : fmt::format("lead {}", position + 1);
}

std::optional<RawRecording> read_ishne(const SignalSource& source, const SignalSettings& /*settings*/) {
  if (!source.head.starts_with("ISHNE1.0")) return std::nullopt;
  const RandomBytes file = source.unpacked_file();
  const ByteCursor header(source.head);
  const auto field = [&](std::size_t at) -> std::size_t { return header.at<std::uint16_t>(at); };
  const std::size_t leads = field(156);
  const std::size_t first_byte = header.at<std::uint32_t>(22);
  const double rate_hz = real(field(272));
  if (leads < 1 || leads > 12 || first_byte < 522 || first_byte > file.size() || rate_hz == 0)
    fail("its header gives {} leads at {} Hz from byte {}; the file is corrupt", leads, rate_hz, first_byte);
  const std::string clock = fmt::format("{:02}:{:02}:{:02}", field(150), field(152), field(154));
  const auto dated = parse_timestamp(fmt::format("{}-{}-{} {}", field(142), field(140), field(138), clock));
  RawRecording raw{.format = "ishne",
                   .clock = {.start = dated.value_or(parse_timestamp(clock).value_or(StartTime{}))}};
  const std::size_t records = (file.size() - first_byte) / (2 * leads);
  // Some recorders count the samples of one lead, and some those of all.
  const std::size_t stated = header.at<std::uint32_t>(14);
  check_promised_bytes(2 * real(stated), file.size());
  if (stated > records && stated != records * leads)
    raw.notes.push_back(cut_short_note(real(records) / rate_hz, 0));
  for (std::size_t lead = 0; lead < leads; ++lead) {
    const auto nanovolts = header.at<std::int16_t>(206 + 2 * lead);
    Channel& channel =
        raw.channels.emplace_back(record_channel(ishne_lead_name(field(158 + 2 * lead), lead), rate_hz, file,
                                                 {.first_byte = first_byte,
                                                  .record_bytes = 2 * leads,
                                                  .records = records,
                                                  .within = 2 * lead,
                                                  .scale = nanovolts > 0 ? nanovolts / 1e6 : 1,
                                                  .invalid = -32768}));
    channel.unit = nanovolts > 0 ? "mV" : "";
    channel.type = "ECG";
  }
  return raw;
}

}  // namespace

SignalFormat ishne_format() { return {.name = "ishne", .read = read_ishne}; }

}  // namespace kardia
