#include "kardia/input/signals/text.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/content/heart_wave.hpp"
#include "kardia/input/content/verdict.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/input/foreign.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/input/signals/heart.hpp"
#include "kardia/input/signals/row_clock.hpp"
#include "kardia/input/signals/sample_packets.hpp"
#include "kardia/input/signals/sensor_rows.hpp"
#include "kardia/input/signals/text_rows.hpp"
#include "kardia/input/signals/upright_text.hpp"
#include "kardia/input/statements.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

// The reader of beats takes these quickest, and itself knows a waveform among them.
bool is_bare_column(const SignalSource& source) {
  char is_other = 0;
  // To the end, since a loop that may stop early takes one character at a time.
  for (const char c : text_start(source.head, 4096))
    is_other |= is_digit(c) || c == '.' || c == '-' || c == '\n' || c == '\r' ? 0 : 1;
  return is_other == 0;
}

// The first rows, as a table. None if they cannot be samples.
std::optional<Sheet> first_rows_of(const SignalSource& source, const SignalSettings& settings) {
  try {
    std::string head = narrow_text(source).size() == source.file.size()
                           ? source.head
                           : narrow_text(source).read(0, source.head.size());
    if (head.size() >= SignalSource::head_bytes) head.resize(head.find_last_of("\r\n") + 1);
    const TableOptions options{.is_known_heading = is_known_heading};
    Sheet sheet = find_data(read_grid(std::move(head), options), options, {settings.channel.value_or("")});
    const bool is_from_detect = sheet.width() >= 2 && sheet.headings[1].name == "label" &&
                                (sheet.width() == 2 || sheet.headings[0].text == "time_s") &&
                                columns_with(sheet, Role::waveform).empty();
    if (is_from_detect || sheet.rows.size() < 50) return std::nullopt;
    return sheet;
  } catch (const Error&) {
    return std::nullopt;  // the reader of beats says what is wrong
  }
}

// Cells as numbers. Times of day become seconds that go on through midnight.
class CellValues {
 public:
  CellValues(const RowLayout& layout, CellType type) : layout_(layout), type_(type) {}
  double operator()(std::string_view cell) {
    if (type_ == CellType::number) return layout_.number(cell).value_or(no_value);
    const auto time = type_ == CellType::timestamp ? parse_written_time(cell) : std::nullopt;
    return time ? previous_s_ += std::remainder(time->clock_s - previous_s_, day_s) : no_value;
  }

 private:
  const RowLayout& layout_;
  CellType type_;
  double previous_s_ = 0;
};

Numbers first_values(const Sheet& sheet, std::size_t column, CellValues& value_of) {
  Numbers values;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row)
    values.push_back(value_of(sheet.cell(row, column)));
  return values;
}

Numbers more_values(const RowLayout& layout, std::size_t column) {
  Numbers values;
  LineStream lines(layout.file);
  for (auto line = lines.next(); line && values.size() < heart_wave_values; line = lines.next())
    if (lines.line_number() > layout.skipped_lines && layout.holds_sample(*line))
      values.push_back(layout.number(layout.cell(*line, column)).value_or(no_value));
  return values;
}

// Refers to `layout`.
ColumnProfiles profile_columns(const Sheet& sheet, const RowLayout& layout) {
  constexpr std::size_t most_searched = 20;
  ColumnProfiles columns;
  for (std::size_t c = 0; c < sheet.width(); ++c) {
    const bool is_number = sheet.types[c] == CellType::number;
    const bool is_interval = role_of(sheet.headings[c]) == Role::interval;
    CellValues value_of(layout, sheet.types[c]);
    const auto more = [&layout, c, is_searched = is_number && c < most_searched] {
      return is_searched ? more_values(layout, c) : Numbers{};
    };
    // A heading such as "signal" above words says nothing of a waveform.
    columns.push_back(profile_column(is_number || is_interval ? sheet.headings[c] : Heading{},
                                     first_values(sheet, c, value_of), more));
    columns.back().is_clock_time = sheet.types[c] == CellType::timestamp;
  }
  return columns;
}

// As in "ecg_250hz.csv".
std::optional<double> rate_in_name(const Path& path) {
  const std::string name = lower(path_text(path.filename()));
  const std::size_t end = name.find("hz");
  if (end == std::string::npos || end == 0) return std::nullopt;
  const std::size_t first = name.find_last_not_of("0123456789", end - 1) + 1;
  return first > 0 && name[first - 1] == '.' ? std::nullopt : parse_number(name.substr(first, end - first));
}

RowTiming follow_times(const Sheet& sheet, const SampleClock& times, const RowLayout& layout,
                       std::optional<double> stated_hz, std::size_t& rows, RawRecording& raw) {
  CellValues value_of(layout, sheet.types[times.column]);
  Numbers first_s = first_values(sheet, times.column, value_of);
  for (double& time_s : first_s) time_s /= times.per_second;
  RowClock clock(first_s, stated_hz);
  rows = scan_rows(layout, raw.notes, [&](std::string_view line, std::size_t number) {
    clock.add(value_of(layout.cell(line, times.column)) / times.per_second, number);
  });
  RowTiming timing = clock.finish();
  // A device's own clock is steadier than the phone's, which still says when the recording began.
  for (const std::size_t c :
       sheet.columns_where([&](std::size_t c) { return sheet.types[c] == CellType::timestamp; }))
    if (!raw.clock.start.clock_s)
      raw.clock.start =
          shifted(parse_timestamp(sheet.cell(0, c)).value_or(StartTime{}), timing.first_s - first_s[0]);
  if (raw.clock.start.clock_s || sheet.types[times.column] != CellType::number) return timing;
  // Events beside a table are on its clock, which need not start at 0.
  if (unix_divisor(timing.first_s) == 1)
    raw.clock.start.unix_s = timing.first_s;
  else if (!times.is_guess || !stated_hz)
    raw.clock.origin_s = timing.first_s;
  return timing;
}

void add_channels(const Sheet& sheet, const std::optional<SampleClock>& clock, const RowLayout& layout,
                  std::size_t rows, const RowTiming& timing, RawRecording& raw) {
  for (std::size_t c = 0; c < sheet.width(); ++c) {
    const Heading& heading = sheet.headings[c];
    const bool is_clock = clock && c == clock->column;
    const bool is_time = (is_clock && !clock->is_guess) || role_of(heading) == Role::time ||
                         heading.name.find("timestamp") != std::string::npos;
    if (sheet.types[c] != CellType::number || is_time || is_row_counter(sheet, c)) continue;
    Channel& channel =
        raw.channels.emplace_back(row_channel(sheet.column_name(c), layout, c, rows, timing.segments));
    // A guess must not move the positions by which protocols name the other channels.
    if (is_clock) channel.type = "clock";
    channel.late_s = timing.late_s;
    channel.notes = timing.notes;
    const std::size_t bracket = heading.text.find_first_of("([");
    if (bracket != std::string::npos && heading.text.size() > bracket + 2)
      channel.unit = heading.text.substr(bracket + 1, heading.text.size() - bracket - 2);
  }
}

void name_by_sensor(const Sheet& sheet, const std::pair<std::size_t, std::string>& sensor,
                    RawRecording& raw) {
  for (Channel& channel : raw.channels)
    channel.name = raw.channels.size() == 1 ? sensor.second : sensor.second + " " + channel.name;
  raw.notes.push_back(
      fmt::format("its rows are of several sensors, and only those with {} in column {} were read",
                  quote(sensor.second), quote(sheet.column_name(sensor.first))));
}

std::optional<RawRecording> read_rows(const SignalSource& source, const SignalSettings& settings) {
  std::optional<Sheet> sheet = first_rows_of(source, settings);
  if (!sheet) return std::nullopt;
  const auto sensor =
      columns_with(*sheet, Role::interval).empty() ? keep_one_sensor(*sheet, settings) : std::nullopt;
  const RowLayout layout{.file = narrow_text(source),
                         .skipped_lines = sheet->line(0) - 1,
                         .delimiter = sheet->grid.delimiter(),
                         .has_decimal_comma = sheet->grid.delimiter() != ',',
                         .sensor = sensor};
  const Statements stated = read_statements(*sheet);
  const ColumnProfiles columns = profile_columns(*sheet, layout);
  const auto [holds, clock] = judge_columns(columns, stated.rate_hz, settings);
  if (holds == Holds::no_waveform || (holds == Holds::waveform_if_it_beats && sheet->rows.size() < 500))
    return std::nullopt;
  RawRecording raw{.format = "text", .clock = {.start = stated.start.value_or(StartTime{})}};
  const auto given_hz = stated.rate_hz ? stated.rate_hz : settings.rate_hz;
  const auto rate_hz = given_hz ? given_hz : rate_in_name(source.path);
  std::size_t rows = 0;
  RowTiming timing;
  if (clock && (!clock->is_guess || given_hz || !rate_hz)) {
    timing = follow_times(*sheet, *clock, layout, given_hz, rows, raw);
    check_rate(stated.rate_hz, settings.rate_hz, timing);
    if (clock->is_guess && !given_hz)
      timing.notes.push_back(guessed_clock_note(sheet->column_name(clock->column), *clock, timing.rate_hz));
  } else {
    if (!rate_hz) refuse_foreign_file(source.head);
    if (!rate_hz) throw OtherContent(std::string(waveform_without_rate));
    rows = scan_rows(layout, raw.notes);
    timing.segments = {{.rate_hz = *rate_hz}};
  }
  add_channels(*sheet, clock, layout, rows, timing, raw);
  if (has_several_paces(columns))
    raw.notes.push_back(
        fmt::format("its columns of times advance at different paces, and every channel was read at {:.5g} "
                    "Hz; check that this is the rate of the heart's channel",
                    timing.segments.empty() ? timing.rate_hz : timing.segments.front().rate_hz));
  if (sensor) name_by_sensor(*sheet, *sensor, raw);
  if (holds == Holds::waveform_if_it_beats && !has_heartbeats(raw, settings)) return std::nullopt;
  return raw;
}

}  // namespace

std::optional<RawRecording> read_text_signals(const SignalSource& source, const SignalSettings& settings) {
  if (!looks_like_text(source.head) ||
      (is_bare_column(source) && !settings.is_expected() && !rate_in_name(source.path)))
    return std::nullopt;
  if (auto packets = read_sample_packets(source, settings)) return packets;
  const auto upright = rows_as_columns(source);
  return read_rows(upright ? *upright : source, settings);
}

SignalFormat text_signal_format() { return {.name = "text", .read = read_text_signals, .is_general = true}; }

}  // namespace kardia
