// The logs that CMRR's multiband sequences write on a Siemens scanner: one for each sensor, and one that
// times the slices. All count ticks since midnight.
#include <map>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/line_stream.hpp"
#include "kardia/input/signals/raw_recording.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

constexpr double tick_s = 0.0025;
constexpr double longest_slip_s = 0.1;  // the scanner skips a sample or two now and then

struct TickedValues {
  Numbers ticks, values;
};

struct CmrrLog {
  std::map<std::string, std::string> keys;
  std::map<std::string, TickedValues> channels;
  std::map<double, double> volume_ticks;  // of each volume's first slice
  std::vector<std::pair<double, std::string>> triggers;

  void add_row(const Strings& words, std::size_t line) {
    const auto number = [&](std::size_t i) {
      const auto found = i < words.size() ? parse_number(words[i]) : std::nullopt;
      if (!found || std::abs(*found) > 1e12) fail("line {}: it lacks a number; the log is corrupt", line);
      return *found;
    };
    if (keys["LogDataType"] == "ACQUISITION_INFO") {
      double& first = volume_ticks.try_emplace(number(0), number(2)).first->second;
      first = std::min(first, number(2));
      return;
    }
    const double value = number(2);
    TickedValues& channel = channels[words[1]];
    if (channels.size() > 16) fail("line {}: it names too many channels; the log is corrupt", line);
    channel.ticks.push_back(number(0));
    channel.values.push_back(value);
    // Each lead of an ECG repeats the trigger.
    if (words.size() > 3 && words[1] == channels.begin()->first) triggers.emplace_back(number(0), words[3]);
  }
};

bool is_cmrr_log(const SignalSource& source) {
  const std::string start = text_start(source.head, 400);
  return start.starts_with("UUID") && start.find("LogDataType") != std::string::npos;
}

CmrrLog read_cmrr_log(const RandomBytes& file) {
  CmrrLog log;
  LineStream lines(file);
  while (const auto line = lines.next()) {
    Strings words = split(replace_all(trim(*line), "\t", " "), ' ');
    std::erase(words, "");
    if (words.size() == 3 && words[1] == "=") log.keys[words[0]] = words[2];
    if (!words.empty() && is_digit(words[0][0]) && !lines.is_unfinished())
      log.add_row(words, lines.line_number());
  }
  return log;
}

double seconds_since(double zero_tick, double tick) {
  return std::remainder((tick - zero_tick) * tick_s, day_s);
}

Channel cmrr_channel(const std::string& name, const TickedValues& logged, double step_ticks,
                     double zero_tick) {
  const double rate_hz = 1 / (step_ticks * tick_s);
  Numbers values;
  std::vector<Segment> segments;
  double previous_s = -HUGE_VAL;
  for (std::size_t i = 0; i < logged.ticks.size(); ++i) {
    const double time_s = seconds_since(zero_tick, logged.ticks[i]);
    if (time_s < previous_s - 1)
      fail("the ticks of {} go backwards at {}; give each run a log of its own", quote(name),
           logged.ticks[i]);
    if (time_s <= previous_s) continue;
    if (std::abs((time_s - previous_s) * rate_hz - 1) > 0.01)
      segments.push_back(
          {values.size(), time_s, rate_hz, /*is_seamless=*/time_s - previous_s <= longest_slip_s});
    values.push_back(logged.values[i]);
    previous_s = time_s;
  }
  Channel channel = stored_channel(as_utf8(name), rate_hz, std::move(values));
  channel.segments = std::move(segments);
  channel.type = name == "PULS" ? "pulse" : (name.starts_with("EXT") ? "clock" : "");
  return channel;
}

void add_cmrr_log(CmrrLog log, double zero_tick, RawRecording& raw) {
  const double step_ticks = parse_number(log.keys["SampleTime"]).value_or(0);
  if (!log.channels.empty() && step_ticks < 1) fail("its SampleTime is missing; the log is corrupt");
  for (const auto& [name, logged] : log.channels)
    raw.channels.push_back(cmrr_channel(name, logged, step_ticks, zero_tick));
  // The scanner writes each trigger into every log.
  for (const auto& [tick, code] : log.triggers)
    if (code.starts_with(log.keys["LogDataType"]) && code != "RESP_TRIGGER")
      raw.add_marker(
          {.onset_s = seconds_since(zero_tick, tick), .code = as_utf8(code), .stream = as_utf8(code)});
  for (const auto& [volume, tick] : log.volume_ticks)
    raw.add_marker({.onset_s = seconds_since(zero_tick, tick), .code = "volume", .stream = "volume"});
}

std::vector<Path> cmrr_companions(const SignalSource& source) {
  std::vector<Path> files;
  const std::string name = path_text(source.path.filename());
  if (!is_cmrr_log(source) || name.find('_') == std::string::npos) return files;
  std::error_code error;
  for (const char* ending : {"_Info.log", "_RESP.log", "_EXT.log"}) {
    const Path file = source.path.parent_path() /
                      (name.substr(0, name.rfind('_')) + ending + (name.ends_with(".gz") ? ".gz" : ""));
    if (file != source.path && std::filesystem::is_regular_file(file, error)) files.push_back(file);
  }
  return files;
}

std::optional<RawRecording> read_cmrr(const SignalSource& source, const SignalSettings& /*settings*/) {
  if (!is_cmrr_log(source)) return std::nullopt;
  CmrrLog log = read_cmrr_log(source.file);
  if (log.channels.empty())
    fail<OtherContent>("it is a CMRR log without samples; give the _PULS.log or _ECG.log beside it");
  const double zero_tick = log.channels.begin()->second.ticks.front();
  const std::string uuid = log.keys["UUID"];
  const std::string date = log.keys["ScanDate"].size() >= 8 ? log.keys["ScanDate"] : "00000000";
  RawRecording raw{.format = "cmrr"};
  raw.clock.start = parse_timestamp(fmt::format("{}-{}-{} 00:00:00", date.substr(0, 4), date.substr(4, 2),
                                                date.substr(6, 2)))
                        .value_or(StartTime{.clock_s = 0});
  raw.clock.start = shifted(raw.clock.start, zero_tick * tick_s);
  add_cmrr_log(std::move(log), zero_tick, raw);
  for (const Path& path : cmrr_companions(source)) {
    naming_file(path_text(path.filename()), [&] {
      CmrrLog other = read_cmrr_log(RandomBytes::open(path));
      if (other.keys["UUID"] != uuid)
        fail("its UUID is that of another run; move it away, or correct its name");
      add_cmrr_log(std::move(other), zero_tick, raw);
    });
  }
  return raw;
}

}  // namespace

SignalFormat cmrr_format() { return {.name = "cmrr", .read = read_cmrr, .companions = cmrr_companions}; }

}  // namespace kardia
