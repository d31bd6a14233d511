// The pulse waves of Polar Sensor Logger, whose headings do not say what they are. Its ECG is a plain table.
#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/text.hpp"

namespace kardia {
namespace {

std::optional<RawRecording> read_polar_ppg(const SignalSource& source, const SignalSettings& /*settings*/) {
  const std::string start = text_start(source.head, 128);
  if (!start.starts_with("Phone timestamp") || start.find("channel 0") == std::string::npos)
    return std::nullopt;
  auto raw = read_text_signals(source, {.kind = SignalKind::ppg});
  if (!raw) return std::nullopt;
  raw->format = "polar_sensor_logger";
  for (Channel& channel : raw->channels) std::tie(channel.type, channel.unit) = std::pair("PPG", "counts");
  return raw;
}

}  // namespace

SignalFormat polar_ppg_format() { return {.name = "polar_sensor_logger", .read = read_polar_ppg}; }

}  // namespace kardia
