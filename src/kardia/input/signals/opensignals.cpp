// The text files of OpenSignals, from BITalino and biosignalsplux.
#include <cmath>
#include <nlohmann/json.hpp>
#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/text_rows.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

// A counter numbers the frames and wraps around, so a jump in it shows lost samples.
std::vector<Segment> follow_frame_counter(const RowLayout& layout, double wrap, double rate_hz,
                                          std::size_t& rows, Strings& notes) {
  std::vector<Segment> segments{{.rate_hz = rate_hz}};
  double previous = 0;
  double lost = 0;
  std::size_t row = 0;
  rows = scan_rows(layout, notes, [&](std::string_view line, std::size_t) {
    const double frame = layout.number(layout.cell(line, 0)).value_or(previous + 1);
    const double step = frame - previous - 1;
    const double skipped = step - wrap * std::floor(step / wrap);
    if (row > 0 && skipped > 0 && segments.size() < limits::markers / 100) {
      lost += skipped;
      segments.push_back({row, (real(row) + lost) / rate_hz, rate_hz});
    }
    previous = frame;
    ++row;
  });
  if (segments.size() > 1)
    notes.push_back(fmt::format("the device lost samples in {} places, which are gaps", segments.size() - 1));
  return segments;
}

RawRecording read_opensignals_devices(const nlohmann::json& header, const RowLayout& layout) {
  std::vector<nlohmann::json> devices(header.begin(), header.end());
  std::stable_sort(devices.begin(), devices.end(), [](const auto& a, const auto& b) {
    return a.value("position", 0.0) < b.value("position", 0.0);
  });
  if (devices.empty()) fail("its header names no device; the file is corrupt");
  const nlohmann::json& first = devices.front();
  RawRecording raw{.format = "opensignals"};
  Strings clock = split(first.value("time", ""), ':');
  for (std::string& part : clock)
    if (std::min(part.find('.'), part.size()) == 1) part.insert(0, "0");
  raw.clock.start = parse_timestamp(first.value("date", "") + " " + join(clock, ":")).value_or(StartTime{});
  const bool is_bitalino = first.value("device", "").starts_with("bitalino");
  const auto rate_hz = first.at("sampling rate").get<double>();
  std::size_t rows = 0;
  const auto segments = follow_frame_counter(layout, is_bitalino ? 16 : 65536, rate_hz, rows, raw.notes);
  for (const nlohmann::json& device : devices) {
    const auto labels = device.value("label", Strings{});
    const auto sensors = device.value("sensor", Strings{});
    const auto columns = device.at("column").get<Strings>();
    for (std::size_t c = 0; c < columns.size() && raw.channels.size() < 100; ++c) {
      Channel channel = row_channel(columns[c], layout, raw.channels.size(), rows, segments);
      // The analogue channels come last, and their columns may have other names than their labels.
      const std::size_t from_end = columns.size() - c;
      if (from_end <= sensors.size()) channel.type = sensors[sensors.size() - from_end];
      if (from_end <= labels.size() && channel.type == "RAW") channel.type = labels[labels.size() - from_end];
      if (is_one_of(columns[c], {"DI", "I1", "I2"})) channel.type = "digital";
      channel.unit = "ADC counts";
      raw.channels.push_back(std::move(channel));
    }
  }
  return raw;
}

std::optional<RawRecording> read_opensignals(const SignalSource& source, const SignalSettings& /*settings*/) {
  if (!text_start(source.head, 64).starts_with("# OpenSignals")) return std::nullopt;
  const Strings lines = head_lines(source);
  if (lines.size() < 2 || !lines[1].starts_with('#') ||
      std::count(lines[1].begin(), lines[1].end(), '[') + std::count(lines[1].begin(), lines[1].end(), '{') >
          500)
    fail("line 2: it does not describe the devices; the file is corrupt");
  const std::size_t separator = lines.size() > 3 ? lines[3].find_first_of("\t,; ") : std::string::npos;
  const char delimiter = separator == std::string::npos ? '\t' : lines[3][separator];
  try {
    return read_opensignals_devices(
        nlohmann::json::parse(lines[1].substr(1)),
        {.file = narrow_text(source), .skipped_lines = 2, .delimiter = delimiter});
  } catch (const nlohmann::json::exception&) {
    fail(
        "line 2: it does not give each device's columns and sampling rate; delete the lines that start with "
        "#, and set signal.rate_hz");
  }
}

}  // namespace

SignalFormat opensignals_format() { return {.name = "opensignals", .read = read_opensignals}; }

}  // namespace kardia
