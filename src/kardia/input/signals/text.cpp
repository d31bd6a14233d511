#include "kardia/input/signals/text.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/input/signals/channel_roles.hpp"
#include "kardia/input/signals/heart.hpp"
#include "kardia/input/signals/row_clock.hpp"
#include "kardia/input/signals/text_rows.hpp"
#include "kardia/input/statements.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

bool has_signal_heading(const Sheet& sheet, std::size_t column) {
  const Heading& heading = sheet.headings[column];
  const ChannelRole role = role_of_channel({.name = heading.text});
  const bool is_lead = (role == ChannelRole::ecg || role == ChannelRole::pulse) &&
                       role_of(heading) == Role::unknown && heading.name.size() > 1;
  return sheet.types[column] == CellType::number && (role_of(heading) == Role::waveform || is_lead);
}

bool is_known_as_signal(const Sheet& sheet, const SignalSettings& settings) {
  return settings.is_expected() ||
         !sheet.columns_where([&](std::size_t c) { return has_signal_heading(sheet, c); }).empty();
}

// Under a stated rate, bare numbers may be samples, or beats that are counted in samples. Samples go up and
// down in small steps.
bool may_be_unnamed_signal(const Sheet& sheet) {
  const auto wanders = [&](std::size_t column) {
    if (sheet.types[column] != CellType::number) return false;
    const Numbers values = read_numbers(sheet, column, Doubt::take_decimal);
    return !std::is_sorted(values.begin(), values.end()) &&
           standard_deviation(differences(values)) < 0.8 * standard_deviation(values);
  };
  return sheet.rows.size() >= 500 && read_statements(sheet).rate_hz && !sheet.columns_where(wanders).empty();
}

bool has_heartbeats(const RawRecording& raw, const SignalSettings& settings) {
  try {
    find_beats(raw, settings);
    return true;
  } catch (const Error&) {
    return false;
  }
}

// The first rows, as a table. None if they are no signals.
std::optional<Sheet> first_rows_of(const SignalSource& source, const SignalSettings& settings) {
  if (!looks_like_text(source.head)) return std::nullopt;
  const std::string start = text_start(source.head, 4096);
  char has_words = 0;
  // To the end, since a loop that may stop early takes one character at a time.
  for (const char c : lower(start)) has_words |= c >= 'a' && c <= 'z' && c != 'e' ? 1 : 0;
  if (has_words == 0 && !settings.is_expected()) return std::nullopt;
  try {
    std::string head = narrow_text(source).size() == source.file.size()
                           ? source.head
                           : narrow_text(source).read(0, source.head.size());
    if (head.size() >= SignalSource::head_bytes) head.resize(head.find_last_of("\r\n") + 1);
    const TableOptions options{.is_known_heading = is_known_heading};
    Sheet sheet = find_data(read_grid(std::move(head), options), options, {settings.channel.value_or("")});
    const bool holds_beats =
        !columns_with(sheet, Role::interval).empty() ||
        (sheet.width() >= 2 && sheet.headings[1].name == "label" &&
         (sheet.width() == 2 || sheet.headings[0].text == "time_s") &&
         std::none_of(sheet.headings.begin(), sheet.headings.end(),
                      [](const Heading& one) { return role_of(one) == Role::waveform; }));
    // Events may have a column named "resp" or "signal" too, and they are far fewer than samples.
    if (holds_beats || sheet.rows.size() < 50 ||
        !(is_known_as_signal(sheet, settings) || may_be_unnamed_signal(sheet)))
      return std::nullopt;
    return sheet;
  } catch (const Error&) {
    return std::nullopt;  // the reader of beats says what is wrong
  }
}

struct TimeCells {
  std::size_t column;
  double per_second;  // 0 for clock times
};

// A counter of rows, or times of unknown unit, give no rate.
std::optional<TimeCells> find_times(const Sheet& sheet) {
  std::optional<TimeCells> clock;
  for (std::size_t c = 0; c < sheet.width(); ++c) {
    const Heading& heading = sheet.headings[c];
    if (sheet.types[c] == CellType::timestamp && !clock && !sheet.is_constant(c)) clock = {c, 0};
    const bool is_named = role_of(heading) == Role::time || heading.is_bare_unit() ||
                          heading.name.find("time") != std::string::npos;
    if (sheet.types[c] != CellType::number ||
        !(is_named || (c == 0 && heading.text.empty() && sheet.width() > 1)))
      continue;
    Numbers times = read_numbers(sheet, c, Doubt::take_decimal);
    std::erase_if(times, [](double time) { return std::isnan(time); });
    if (times.size() < 2) continue;
    const double step = (times.back() - times.front()) / real(times.size() - 1);
    if (!(step > 0) || !std::is_sorted(times.begin(), times.end()) || heading.unit == "samples") continue;
    if (!heading.unit.empty()) return TimeCells{c, units_per_second(heading.unit)};
    if (const auto divisor = unix_divisor(times.front())) return TimeCells{c, *divisor};
    if (step < 0.1) return TimeCells{c, 1};
    if (is_named && step > 1.001 && step <= 50) return TimeCells{c, 1000};
  }
  return clock;
}

// As in "ecg_250hz.csv".
std::optional<double> rate_in_name(const Path& path) {
  const std::string name = lower(path_text(path.filename()));
  const std::size_t end = name.find("hz");
  if (end == std::string::npos || end == 0) return std::nullopt;
  const std::size_t first = name.find_last_not_of("0123456789", end - 1) + 1;
  return first > 0 && name[first - 1] == '.' ? std::nullopt : parse_number(name.substr(first, end - first));
}

RowTiming follow_times(const Sheet& sheet, const TimeCells& times, const RowLayout& layout,
                       std::optional<double> stated_hz, std::size_t& rows, RawRecording& raw) {
  double previous_s = 0;
  const auto seconds = [&](std::string_view cell) {
    if (times.per_second > 0) return layout.number(cell).value_or(no_value) / times.per_second;
    const auto time = parse_written_time(cell);
    return time ? previous_s += std::remainder(time->clock_s - previous_s, day_s) : no_value;
  };
  Numbers first_s;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row)
    first_s.push_back(seconds(sheet.cell(row, times.column)));
  RowClock clock(first_s, stated_hz);
  rows = scan_rows(layout, raw.notes, [&](std::string_view line, std::size_t number) {
    clock.add(seconds(layout.cell(line, times.column)), number);
  });
  RowTiming timing = clock.finish();
  // A device's own clock is steadier than the phone's, which still says when the recording began.
  for (const std::size_t c :
       sheet.columns_where([&](std::size_t c) { return sheet.types[c] == CellType::timestamp; }))
    if (!raw.clock.start.clock_s)
      raw.clock.start =
          shifted(parse_timestamp(sheet.cell(0, c)).value_or(StartTime{}), timing.first_s - first_s[0]);
  const bool is_unix = times.per_second > 0 && unix_divisor(timing.first_s) == 1;
  if (is_unix && !raw.clock.start.clock_s) raw.clock.start.unix_s = timing.first_s;
  // Events beside a table are on its clock, which need not start at 0.
  if (times.per_second > 0 && !is_unix && !raw.clock.start.clock_s) raw.clock.origin_s = timing.first_s;
  return timing;
}

// Exact times are the file's own word on its rate, so a setting that is meant for other files gives way.
void check_rate(std::optional<double> stated_hz, std::optional<double> set_hz, RowTiming& timing) {
  const auto differs = [&](std::optional<double> hz) {
    return hz && std::abs(timing.rate_hz / *hz - 1) > 0.02;
  };
  if (differs(stated_hz))
    fail("it states {} Hz, and its times give {:.5g} Hz; correct one of them", *stated_hz, timing.rate_hz);
  if (stated_hz || !differs(set_hz)) return;
  const std::string conflict =
      fmt::format("signal.rate_hz is {} Hz, and its times give {:.5g} Hz", *set_hz, timing.rate_hz);
  if (!timing.is_exact) fail("{}; correct the setting, or take the column of times out", conflict);
  timing.notes.push_back(conflict + ", which was used");
}

}  // namespace

std::optional<RawRecording> read_text_signals(const SignalSource& source, const SignalSettings& settings) {
  const std::optional<Sheet> sheet = first_rows_of(source, settings);
  if (!sheet) return std::nullopt;
  const RowLayout layout{.file = narrow_text(source),
                         .skipped_lines = sheet->line(0) - 1,
                         .delimiter = sheet->grid.delimiter(),
                         .has_decimal_comma = sheet->grid.delimiter() != ','};
  const Statements stated = read_statements(*sheet);
  RawRecording raw{.format = "text", .clock = {.start = stated.start.value_or(StartTime{})}};
  const auto times = find_times(*sheet);
  std::size_t rows = 0;
  RowTiming timing;
  if (times) {
    timing =
        follow_times(*sheet, *times, layout, stated.rate_hz ? stated.rate_hz : settings.rate_hz, rows, raw);
    check_rate(stated.rate_hz, settings.rate_hz, timing);
  } else {
    const auto rate_hz =
        stated.rate_hz ? stated.rate_hz : (settings.rate_hz ? settings.rate_hz : rate_in_name(source.path));
    if (!rate_hz) fail<OtherContent>("it holds a waveform, and states no sampling rate; set signal.rate_hz");
    rows = scan_rows(layout, raw.notes);
    timing.segments = {{.rate_hz = *rate_hz}};
  }
  for (std::size_t c = 0; c < sheet->width(); ++c) {
    const Heading& heading = sheet->headings[c];
    const bool is_time = (times && c == times->column) || role_of(heading) == Role::time ||
                         heading.name.find("timestamp") != std::string::npos;
    if (sheet->types[c] != CellType::number || is_time || is_row_counter(*sheet, c)) continue;
    Channel& channel =
        raw.channels.emplace_back(row_channel(sheet->column_name(c), layout, c, rows, timing.segments));
    channel.late_s = timing.late_s;
    channel.notes = timing.notes;
    const std::size_t bracket = heading.text.find_first_of("([");
    if (bracket != std::string::npos && heading.text.size() > bracket + 2)
      channel.unit = heading.text.substr(bracket + 1, heading.text.size() - bracket - 2);
  }
  if (!is_known_as_signal(*sheet, settings) && !has_heartbeats(raw, settings)) return std::nullopt;
  return raw;
}

SignalFormat text_signal_format() { return {.name = "text", .read = read_text_signals}; }

}  // namespace kardia
