#include "kardia/input/beats/table.hpp"

#include <array>

#include "kardia/core/error.hpp"
#include "kardia/core/measure.hpp"
#include "kardia/decode/timestamp.hpp"
#include "kardia/input/beats/column_choice.hpp"
#include "kardia/input/beats/stamped_intervals.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/input/wfdb.hpp"

namespace kardia {
namespace {

using Places = std::vector<std::optional<std::size_t>>;

// A whole series on one line becomes a column, under whatever stands above it.
Grid upright(Grid grid) {
  std::size_t last = grid.rows();
  while (last > 0 && (grid.filled_width(last - 1) == 0 || grid.is_comment(last - 1))) --last;
  if (last-- == 0 || grid.filled_width(last) < 3) return grid;
  for (std::size_t column = 1; column < 3; ++column)
    if (cell_type(grid.cell(last, column)) == CellType::text) return grid;
  for (std::size_t row = 0; row < last; ++row) {
    if (grid.is_comment(row) || grid.filled_width(row) == 0) continue;
    if (grid.filled_width(row) == grid.filled_width(last) || cell_type(grid.cell(row, 0)) != CellType::text)
      return grid;
  }
  check_beat_count(grid.filled_width(last));
  Grid column;
  for (std::size_t row = 0; row <= last; ++row) {
    for (std::size_t i = 0, count = row == last ? grid.filled_width(row) : 1; i < count; ++i) {
      column.start_row(grid.line(row));
      column.add_copy(grid.cell(row, i));
    }
  }
  return column;
}

std::optional<std::size_t> column_named(const Sheet& sheet, std::string_view name) {
  for (std::size_t column = 0; column < sheet.width(); ++column)
    if (sheet.headings[column].name == name) return column;
  return std::nullopt;
}

std::optional<double> empatica_start(const Sheet& sheet) {
  if (sheet.width() != 2 || sheet.headings[1].name != "ibi") return std::nullopt;
  const auto start = parse_number(replace_all(sheet.headings[0].text, ",", "."));
  return start && unix_divisor(*start) == 1 ? start : std::nullopt;
}

std::string layout_name(const Sheet& sheet) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> by_heading{
      {{"offline", "polar_flow"},
       {"phonetimestamp", "polar_sensor_logger"},
       {"sincestart", "hrv_logger"},
       {"ibicumulative", "vu_ams"},
       {"artifactcorrectedrr", "firstbeat"}}};
  for (const auto& [heading, name] : by_heading)
    if (column_named(sheet, heading)) return std::string(name);
  return empatica_start(sheet) ? "empatica" : "";
}

Stamps read_timestamps(const Sheet& sheet, std::size_t column) {
  Stamps stamps{.time_s = Numbers(sheet.rows.size(), no_value)};
  double previous_s = 0;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    if (cell_type(sheet.cell(row, column)) == CellType::missing) continue;
    const StartTime time = read_time(sheet, row, column);
    if (!stamps.origin) stamps.origin = time;
    double elapsed_s = *time.clock_s - *stamps.origin->clock_s;
    if (time.unix_s && stamps.origin->unix_s)
      elapsed_s = *time.unix_s - *stamps.origin->unix_s;
    else if (time.day && stamps.origin->day)
      elapsed_s += (*time.day - *stamps.origin->day) * day_s;
    else
      elapsed_s += std::round((previous_s - elapsed_s) / day_s) * day_s;
    stamps.time_s[row] = previous_s = std::round(elapsed_s * 1e6) / 1e6;
  }
  return stamps;
}

std::optional<Stamps> read_numeric_stamps(const Sheet& sheet, std::size_t column, NumberSpan length_ms) {
  Stamps stamps{.time_s = read_numbers(sheet, column, Doubt::take_decimal)};
  const Heading& heading = sheet.headings[column];
  const double first = stamps.time_s.front();
  std::optional<double> per_second = unix_divisor(first);
  if (per_second)
    stamps.origin = StartTime{.unix_s = first / *per_second};
  else
    per_second = stamps_per_second(stamps.time_s, length_ms);
  if (!per_second && (empatica_start(sheet) || heading.unit == "s")) per_second = 1;
  if (!per_second && heading.unit == "ms") per_second = 1000;
  if (!per_second) return std::nullopt;
  for (double& stamp : stamps.time_s)
    stamp = stamps.origin ? std::round((stamp - first) * 1e6 / *per_second) / 1e6 : stamp / *per_second;
  return stamps;
}

// The column that may stamp the intervals: one with clock times, a fitting heading, or rising values.
std::optional<std::size_t> stamp_column(const Sheet& sheet, std::size_t beat_column,
                                        const BeatSettings& settings) {
  for (std::size_t c = 0; c < sheet.width(); ++c)
    if (sheet.types[c] == CellType::timestamp) return c;
  for (const std::size_t c : columns_with(sheet, Role::time))
    if (c != beat_column && sheet.types[c] == CellType::number) return c;
  if (empatica_start(sheet)) return 0;
  for (std::size_t c = 0; c < sheet.width(); ++c) {
    if (c == beat_column || sheet.types[c] != CellType::number || is_row_counter(sheet, c)) continue;
    Numbers start;
    for (std::size_t row = 0; row < std::min<std::size_t>(sheet.rows.size(), 200); ++row)
      start.push_back(parse_number(replace_all(sheet.cell(row, c), ",", ".")).value_or(no_value));
    if (plausible_kind(start, settings) == BeatKind::times) return c;
  }
  return std::nullopt;
}

// Where each interval ends in the column, if the beats were laid out without stamps.
Places plain_places(const BeatColumn& column, BeatKind kind, const Beats& beats) {
  Places places;
  for (std::size_t i = 0; i < column.values.size(); ++i)
    if (kind == BeatKind::intervals || !std::isnan(column.values[i])) places.emplace_back(i);
  places.erase(places.begin(), places.end() - static_cast<std::ptrdiff_t>(beats.size()));
  return places;
}

Places lay_out(const Sheet& sheet, const BeatColumnChoice& choice, const BeatColumn& column, BeatKind kind,
               const BeatSettings& settings, Recording& recording) {
  const auto stamped =
      kind == BeatKind::intervals ? stamp_column(sheet, choice.column, settings) : std::nullopt;
  if (stamped) {
    const auto stamps = sheet.types[*stamped] == CellType::timestamp
                            ? read_timestamps(sheet, *stamped)
                            : read_numeric_stamps(sheet, *stamped, column.values);
    if (choice.is_guess && !(stamps && stamps_per_second(stamps->time_s, column.values))) {
      fail("the beats may be in either of the columns {}, which disagree; set beats.column",
           sheet.column_names({*stamped, choice.column}));
    }
    if (stamps) return lay_out_stamped(column, *stamps, recording);
    recording.notes.push_back(fmt::format(
        "column {} does not keep pace with the intervals in s or ms, so it was not searched for gaps",
        quote(sheet.column_name(*stamped))));
  }
  (kind == BeatKind::times ? lay_out_times : lay_out_intervals)(column, recording);
  return sheet.width() > 1 ? plain_places(column, kind, recording.beats) : Places{};
}

bool holds_beat_labels(const Sheet& sheet, std::size_t column) {
  std::size_t normal = 0;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    if (!is_beat_label(sheet.cell(row, column))) return false;
    normal += sheet.cell(row, column) == "N" ? 1 : 0;
  }
  const Heading& heading = sheet.headings[column];
  return normal > 0 &&
         (heading.text.empty() || is_one_of(heading.name, {"label", "type", "annotation", "symbol"}));
}

void apply_flags(const Sheet& sheet, const Places& places, Beats& beats) {
  if (const auto offline = column_named(sheet, "offline")) {
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (places[i] && is_one_of(lower(sheet.cell(*places[i], *offline)), {"true", "1"}))
        beats.status[i] = Status::gap;
    }
  }
  for (std::size_t column = 0; column < sheet.width(); ++column) {
    if (sheet.types[column] != CellType::text || !holds_beat_labels(sheet, column)) continue;
    // A row's label is that of the beat which ends its interval.
    std::vector<bool> is_normal{places.empty() || places[0].value_or(0) == 0 ||
                                sheet.cell(*places[0] - 1, column) == "N"};
    for (const auto& place : places) is_normal.push_back(!place || sheet.cell(*place, column) == "N");
    apply_labels(is_normal, beats);
  }
}

}  // namespace

Recording beats_from_grid(Grid grid, const BeatSettings& settings) {
  const Sheet sheet = find_data(upright(std::move(grid)), table_options(settings));
  const BeatColumnChoice choice = choose_beat_column(sheet, settings);
  Recording recording;
  recording.notes = sheet.notes;
  BeatColumn column{.heading = sheet.headings[choice.column],
                    .place = [&](std::size_t row) { return fmt::format("line {}", sheet.line(row)); }};
  if (sheet.types[choice.column] == CellType::timestamp) {
    Stamps stamps = read_timestamps(sheet, choice.column);
    column.values = std::move(stamps.time_s);
    column.heading.unit = "s";
    recording.start = stamps.origin.value_or(StartTime{});
  } else {
    column.values = read_numbers(sheet, choice.column, Doubt::take_decimal);
  }
  // A column may be shorter than its neighbours.
  while (!column.values.empty() && std::isnan(column.values.back())) column.values.pop_back();
  const BeatKind kind = settle_kind_and_unit(column, settings, recording);
  const Places places = lay_out(sheet, choice, column, kind, settings, recording);
  apply_flags(sheet, places, recording.beats);
  if (const auto start = empatica_start(sheet)) recording.start.unix_s = start;
  recording.format = layout_name(sheet);
  recording.column = sheet.column_name(choice.column);
  return recording;
}

}  // namespace kardia
