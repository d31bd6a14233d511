// The logs of a Siemens scanner's monitoring unit: .puls, .ecg, .resp and .ext. Each is a row of numbers,
// among which those from 5000 to 6003 are marks, and then a footer with the times of its start and its end.
#include <map>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/raw_recording.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

struct PmuLog {
  std::string kind;  // PULS, ECG, RESP or EXT
  std::size_t channels = 1;
  Numbers values;  // of all its channels in turn
  Indices marks;   // the scanner's own triggers, by the value that follows each
  std::string messages;
  std::optional<double> start_s, stop_s;  // since midnight, by the clock of the images

  std::size_t samples() const { return values.size() / channels; }
};

std::string kind_by_ending(const Path& path) {
  static const std::map<std::string, std::string> kinds{
      {".puls", "PULS"}, {".ecg", "ECG"}, {".resp", "RESP"}, {".ext", "EXT"}};
  const auto found =
      kinds.find(lower(path_text((path.extension() == ".gz" ? path.stem() : path).extension())));
  return found == kinds.end() ? "" : found->second;
}

bool is_pmu_log(const SignalSource& source) {
  const std::string start = text_start(source.head, 200);
  if (!start.starts_with("1 ")) return false;
  if (start.find(" 5002 LOG") != std::string::npos || start.starts_with("1 2 40 280 ")) return true;
  return !kind_by_ending(source.path).empty() && start.find('\n') == std::string::npos;
}

std::optional<double> number_after(std::string_view text, std::string_view key) {
  const std::size_t at = text.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(std::min(text.find_first_not_of(" =", at + key.size()), text.size()));
  return take_short_decimal(text);
}

// Returns the footer.
std::string_view read_pmu_values(std::string_view text, PmuLog& log) {
  const std::size_t header_words = text.starts_with("1 1 2 ") || log.kind == "ECG" ? 5 : 4;
  bool is_in_message = false;
  std::size_t words = 0;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(" \r\n"));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    if (word.empty() || (++words <= header_words && word != "5002")) continue;
    if (word == "5002" || word == "6002") {
      is_in_message = word == "5002";
      continue;
    }
    const auto value = is_in_message ? std::nullopt : parse_number(word);
    if (value == 5003) break;
    if (value == 5000) log.marks.push_back(log.values.size());
    if (value && !(*value >= 5000 && *value <= 6003)) log.values.push_back(*value);
    if (!value && log.messages.size() < 10'000) log.messages.append(word).append(" ");
  }
  return text;
}

PmuLog read_pmu_log(const Path& path, const std::string& text) {
  PmuLog log{.kind = kind_by_ending(path)};
  const std::string_view footer = read_pmu_values(text, log);
  for (const char* kind : {"PULS", "RESP", "EXT"})
    if (log.messages.find(fmt::format("LOGVERSION_{}", kind)) != std::string::npos) log.kind = kind;
  if (log.kind.empty())
    log.kind = text.starts_with("1 1 2 ") ? "ECG" : (text.starts_with("1 2 20 ") ? "RESP" : "PULS");
  if (log.kind == "ECG") log.channels = number_after(log.messages, "LOGVERSION ") == 3 ? 4 : 2;
  if (log.kind == "RESP" && number_after(log.messages, "LOGVERSION_RESP") == 3) log.channels = 5;
  if (const auto ms = number_after(footer, "LogStartMDHTime:")) log.start_s = *ms / 1000;
  if (const auto ms = number_after(footer, "LogStopMDHTime:")) log.stop_s = *ms / 1000;
  return log;
}

// The log does not state its rate, which differs between scanners. Returns the nominal one, and that by the
// clock.
std::pair<double, double> pmu_rates(const PmuLog& log, std::optional<double> set_hz, Strings& notes) {
  const double span_s = log.start_s && log.stop_s ? std::fmod(*log.stop_s - *log.start_s + day_s, day_s) : 0;
  const double samples = real(log.samples());
  for (const double nominal_hz : {50.0, 100.0, 200.0, 400.0}) {
    const double error_s = std::abs(samples / nominal_hz - span_s);
    if (span_s > 60 && error_s < 0.002 * span_s) return {nominal_hz, samples / span_s};
    if (!(error_s < 0.1 * span_s)) continue;
    if (error_s > 0.1)
      notes.push_back(
          fmt::format("its {} log lasts {:.2f} s by its samples at {} Hz, and {:.2f} s by its footer, so "
                      "events that go by the "
                      "clock may be off by the difference",
                      log.kind, samples / nominal_hz, nominal_hz, span_s));
    return {nominal_hz, nominal_hz};
  }
  const auto rate_hz = set_hz ? set_hz : number_after(log.messages, "SAMPLES_PER_SECOND");
  if (!rate_hz)
    fail<OtherContent>(
        "it is a Siemens PMU log whose footer {}, so its rate is unknown; set signal.rate_hz, which is 400 "
        "on newer "
        "scanners and for the ECG, and 50 on older ones",
        span_s > 0 ? "does not fit the number of its samples" : "is missing");
  return {*rate_hz, *rate_hz};
}

void add_pmu_log(const PmuLog& log, std::optional<double> set_hz, RawRecording& raw) {
  const auto [nominal_hz, rate_hz] = pmu_rates(log, set_hz, raw.notes);
  const double start_s = log.start_s && raw.clock.start.clock_s
                             ? std::remainder(*log.start_s - *raw.clock.start.clock_s, day_s)
                             : 0;
  // Beside the belt, newer scanners log sensors in the table, which are not read.
  for (std::size_t c = 0; c < (log.kind == "ECG" ? log.channels : 1); ++c) {
    Numbers values(log.samples());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = log.values[i * log.channels + c];
    Channel& channel = raw.channels.emplace_back(stored_channel(
        log.kind == "ECG" ? fmt::format("ECG{}", c + 1) : log.kind, nominal_hz, std::move(values)));
    channel.segments = {{0, start_s, rate_hz}};
    channel.type = log.kind == "PULS" ? "pulse" : (log.kind == "EXT" ? "clock" : "");
  }
  if (log.kind == "RESP") return;
  for (const std::size_t mark : log.marks)
    raw.add_marker({.onset_s = start_s + real(mark / log.channels) / rate_hz,
                    .code = log.kind + "_TRIGGER",
                    .stream = log.kind + "_TRIGGER"});
}

// The logs of the breathing belt and of the scanner's volumes.
std::vector<Path> pmu_companions(const SignalSource& source) {
  std::vector<Path> files;
  if (!is_one_of(kind_by_ending(source.path), {"PULS", "ECG"}) || !is_pmu_log(source)) return files;
  std::error_code error;
  for (const char* ending : {".resp", ".ext"})
    if (const Path file = Path(source.path).replace_extension(ending);
        std::filesystem::is_regular_file(file, error))
      files.push_back(file);
  return files;
}

std::optional<RawRecording> read_pmu(const SignalSource& source, const SignalSettings& settings) {
  if (!is_pmu_log(source)) return std::nullopt;
  const PmuLog log = read_pmu_log(source.path, decode_text(source.unpacked_file().whole()));
  RawRecording raw{.format = "siemens_pmu", .clock = {.start = {.clock_s = log.start_s}}};
  add_pmu_log(log, settings.rate_hz, raw);
  for (const Path& path : pmu_companions(source)) {
    try {
      const PmuLog other = read_pmu_log(path, RandomBytes::open(path).whole());
      if (!log.start_s || !other.start_s) fail("a footer is missing, so the two logs cannot be lined up");
      add_pmu_log(other, std::nullopt, raw);
    } catch (const Error& error) {
      raw.notes.push_back(fmt::format("{} was not read: {}", path_text(path.filename()), error.what()));
    }
  }
  return raw;
}

}  // namespace

SignalFormat siemens_pmu_format() {
  return {.name = "siemens_pmu", .read = read_pmu, .companions = pmu_companions};
}

}  // namespace kardia
