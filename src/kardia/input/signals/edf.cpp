// EDF, EDF+ and BDF. The fields that identify the patient are never read.
#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/edf_status.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

constexpr std::size_t edf_block_bytes = 256;

double edf_number(std::string_view field, std::string_view what) {
  const auto number = parse_number(replace_all(trim(field.substr(0, field.find('\0'))), ",", "."));
  if (!number) fail("its header has no number for {}; the file is corrupt", what);
  return *number;
}

std::size_t edf_count(std::string_view field, std::string_view what, std::size_t most) {
  const double number = edf_number(field, what);
  if (number < 0 || number > real(most) || number != std::floor(number))
    fail("its header gives {} for {}; the file is corrupt", number, what);
  return static_cast<std::size_t>(number);
}

std::string edf_text(std::string_view field) { return as_utf8(trim(field.substr(0, field.find('\0')))); }

struct EdfSignal {
  std::string name, unit, transducer;
  RecordLayout layout;

  bool holds_annotations() const { return name == "EDF Annotations" || name == "BDF Annotations"; }
};

// The header has each field for all the signals, and then the next field.
std::vector<EdfSignal> read_edf_signals(std::string_view fields, std::size_t count, SampleType type) {
  std::vector<EdfSignal> signals;
  std::size_t within = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto field = [&](std::size_t before, std::size_t width) {
      return fields.substr(before * count + i * width, width);
    };
    EdfSignal& signal = signals.emplace_back(EdfSignal{.name = edf_text(field(0, 16)),
                                                       .unit = edf_text(field(96, 8)),
                                                       .transducer = edf_text(field(16, 80))});
    signal.layout = {.within = within,
                     .count = edf_count(field(216, 8), "the samples of a record", 99'999'999),
                     .type = type};
    within += signal.layout.count * size_of(type);
    if (signal.holds_annotations()) continue;
    const double physical_min = edf_number(field(104, 8), "a physical minimum");
    const double digital_min = edf_number(field(120, 8), "a digital minimum");
    const double scale = (edf_number(field(112, 8), "a physical maximum") - physical_min) /
                         (edf_number(field(128, 8), "a digital maximum") - digital_min);
    if (!std::isfinite(scale) || scale == 0) continue;
    signal.layout.scale = scale;
    signal.layout.offset = physical_min - scale * digital_min;
  }
  for (EdfSignal& signal : signals) signal.layout.record_bytes = within;
  return signals;
}

StartTime edf_start(std::string_view header) {
  const auto part = [&](std::size_t at) { return parse_number(trim(header.substr(at, 2))).value_or(99); };
  const std::string clock = fmt::format("{:02}:{:02}:{:02}", part(176), part(179), part(182));
  const Strings recording = split(header.substr(88, 80), ' ');
  // EDF+ writes the whole year here, or X for a date that was taken out.
  if (recording.size() > 1 && recording[0] == "Startdate") {
    if (const auto stated = parse_timestamp(recording[1] == "X" ? clock : recording[1] + " " + clock))
      return *stated;
  }
  const auto dated = parse_timestamp(
      fmt::format("{}-{}-{} {}", part(174) + (part(174) < 85 ? 2000 : 1900), part(171), part(168), clock));
  return dated.value_or(parse_timestamp(clock).value_or(StartTime{}));
}

// "+onset" or "+onset", 0x15, "duration".
std::optional<Marker> parse_timing(std::string_view piece) {
  const Strings parts = split(piece, '\x15');
  const auto onset_s =
      piece.starts_with('+') || piece.starts_with('-') ? parse_number(parts[0]) : std::nullopt;
  if (!onset_s) return std::nullopt;
  return Marker{.onset_s = *onset_s, .duration_s = parts.size() > 1 ? parse_number(parts[1]) : std::nullopt};
}

// Adds a record's annotations. Returns the first onset, which is that of the record.
std::optional<double> read_annotation_lists(std::string_view bytes, std::vector<Marker>& markers) {
  std::optional<double> record_onset_s;
  for (const std::string& list : split(bytes.substr(0, bytes.find_last_not_of('\0') + 1), '\0')) {
    const Strings pieces = split(list, '\x14');
    // Nihon Kohden leaves out the zeros between lists, so they run on from the one that keeps the time.
    // Anywhere else, a text such as "+1" is a text.
    const bool runs_on = pieces.size() > 4 && pieces[1].empty() && parse_timing(pieces[2]);
    std::optional<Marker> timing;
    std::size_t timed_at = 0;
    for (std::size_t i = 0; i + 1 < pieces.size(); ++i) {
      const bool may_be_timing = i == 0 || (runs_on && i > timed_at + 1 && i + 2 < pieces.size());
      const auto next_timing = may_be_timing ? parse_timing(pieces[i]) : std::nullopt;
      if (next_timing) timed_at = i;
      if (next_timing) timing = next_timing;
      if (timing && !record_onset_s) record_onset_s = timing->onset_s;
      if (next_timing || !timing || pieces[i].empty()) continue;
      if (markers.size() == limits::markers)
        fail("it has more than the limit of {} markers", limits::markers);
      markers.emplace_back(*timing).code = as_utf8(trim(pieces[i]));
    }
  }
  return record_onset_s;
}

// The record and the time at which each run without a pause starts.
using Runs = std::vector<std::pair<std::size_t, double>>;

Runs read_edf_annotations(const RandomBytes& file, const std::vector<EdfSignal>& signals, double record_s,
                          RawRecording& raw) {
  Runs runs;
  for (const EdfSignal& signal : signals) {
    const RecordLayout& layout = signal.layout;
    const bool keeps_time = runs.empty();
    for (std::size_t record = 0; signal.holds_annotations() && record < layout.records; ++record) {
      const auto onset_s =
          read_annotation_lists(file.read(layout.first_byte + record * layout.record_bytes + layout.within,
                                          layout.count * size_of(layout.type)),
                                raw.markers);
      if (!onset_s || !keeps_time) continue;
      const double late_s =
          runs.empty() ? 0 : *onset_s - runs.back().second - real(record - runs.back().first) * record_s;
      if (late_s < -0.5 * record_s)
        fail("its record {} starts before the one above it ends; the file is corrupt", record + 1);
      if (runs.empty()) runs.emplace_back(0, *onset_s - real(record) * record_s);
      if (late_s > std::max(1e-3, 1e-3 * record_s)) runs.emplace_back(record, *onset_s);
    }
  }
  if (runs.empty()) return runs;
  // Second 0 is the first sample, which may come a fraction after the start in the header.
  const double zero_s = runs.front().second;
  if (!(std::abs(zero_s) < limits::recording_s))
    fail("its first record starts at {} s; the file is corrupt", zero_s);
  raw.clock.start = shifted(raw.clock.start, zero_s);
  for (Marker& marker : raw.markers) marker.onset_s -= zero_s;
  for (auto& run : runs) run.second -= zero_s;
  return runs;
}

void add_biosemi_pauses(const RandomBytes& file, const std::vector<EdfSignal>& signals, double record_s,
                        Runs& runs, RawRecording& raw) {
  const auto status = std::find_if(signals.begin(), signals.end(),
                                   [](const EdfSignal& signal) { return signal.name == "Status"; });
  const Indices records = status == signals.end() ? Indices{} : records_after_pauses(file, status->layout);
  if (records.empty()) return;
  runs = {{0, 0.0}};
  for (const std::size_t record : records) runs.emplace_back(record, real(record) * record_s);
  raw.clock.untimed_from_s = runs[1].second;
  raw.notes.push_back(
      fmt::format("its saving was paused {} time(s), first at {:.1f} s; the file does not say for how long, "
                  "so its seconds "
                  "leave the pauses out, and no interval spans one",
                  records.size(), runs[1].second));
}

std::optional<RawRecording> read_edf(const SignalSource& source, const SignalSettings& /*settings*/) {
  const std::string_view header = source.head;
  const bool is_bdf = header.starts_with(
      "\xFF"
      "BIOSEMI");
  if (header.size() < edf_block_bytes ||
      !(is_bdf || (header.starts_with("0       ") &&
                   header.substr(0, 256).find_first_of("\r\n") == std::string_view::npos)))
    return std::nullopt;
  const RandomBytes file = source.unpacked_file();
  const std::size_t count = edf_count(header.substr(252, 4), "the number of signals", 9999);
  const std::size_t first_byte = edf_block_bytes * (count + 1);
  if (first_byte > file.size())
    fail("its header of {} signals is longer than the file; copy the file again", count);
  std::vector<EdfSignal> signals = read_edf_signals(file.read(edf_block_bytes, first_byte - edf_block_bytes),
                                                    count, is_bdf ? SampleType::i24 : SampleType::i16);
  const std::size_t record_bytes = signals.empty() ? 0 : signals.front().layout.record_bytes;
  if (record_bytes == 0 || record_bytes > file.size() - first_byte)
    fail("its header calls for records of {} bytes, and the file holds none; it is corrupt or empty",
         record_bytes);
  const double record_s = edf_number(header.substr(244, 8), "the length of a record");
  const double stated = edf_number(header.substr(236, 8), "the number of records");
  const std::size_t records = (file.size() - first_byte) / record_bytes;
  RawRecording raw{.format = is_bdf ? "bdf" : "edf",
                   .clock = {.start = edf_start(header), .can_pause = true}};
  check_promised_bytes(stated * real(record_bytes), file.size());
  if (stated > real(records) || (stated <= 0 && (file.size() - first_byte) % record_bytes != 0))
    raw.notes.push_back(cut_short_note(real(records) * record_s, stated * record_s));
  if (stated >= 1 && stated < real(records))
    raw.notes.push_back(
        fmt::format("it holds {} more records than its header says, as after a crash; they were read too",
                    real(records) - stated));
  for (EdfSignal& signal : signals) {
    std::tie(signal.layout.first_byte, signal.layout.records) = std::pair(first_byte, records);
    if (signal.name == "Status") signal.layout = status_layout(file, signal.layout);
  }
  Runs runs = read_edf_annotations(file, signals, record_s, raw);
  if (is_bdf && runs.size() < 2) add_biosemi_pauses(file, signals, record_s, runs, raw);
  for (const EdfSignal& signal : signals) {
    if (signal.holds_annotations()) continue;
    Channel& channel = raw.channels.emplace_back(
        record_channel(signal.name, real(signal.layout.count) / record_s, file, signal.layout));
    channel.unit = signal.unit;
    channel.type = signal.transducer;
    if (is_bdf && signal.name == "Status")
      channel.trigger_mask = 0xFFFF;  // the high byte has the amplifier's flags
    if (runs.size() * signals.size() > limits::markers)
      fail("it has more than the limit of {} pauses in all its channels", limits::markers);
    for (const auto& [record, start_s] : runs)
      channel.segments.push_back({record * signal.layout.count, start_s, channel.rate_hz});
  }
  return raw;
}

}  // namespace

SignalFormat edf_format() { return {.name = "edf", .read = read_edf}; }

}  // namespace kardia
