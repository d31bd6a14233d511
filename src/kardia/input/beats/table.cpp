#include "kardia/input/beats/table.hpp"

#include <array>

#include "kardia/input/beats/clock_columns.hpp"
#include "kardia/input/beats/column_choice.hpp"
#include "kardia/input/beats/heart_rates.hpp"
#include "kardia/input/beats/marks.hpp"
#include "kardia/input/beats/mindware.hpp"
#include "kardia/input/beats/one_series.hpp"
#include "kardia/input/beats/other_columns.hpp"
#include "kardia/input/beats/packets.hpp"
#include "kardia/input/beats/stamp_column.hpp"
#include "kardia/input/beats/summaries.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/sheets/read_grid.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

std::optional<std::size_t> column_named(const Sheet& sheet, std::string_view name) {
  for (std::size_t column = 0; column < sheet.width(); ++column)
    if (sheet.headings[column].name == name) return column;
  return std::nullopt;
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

// Where each interval ends in the column, if the beats were laid out without stamps.
Placement plain_placement(const BeatColumn& column, BeatKind kind, const Beats& beats) {
  Placement placement;
  for (std::size_t i = 0; i < column.values.size(); ++i)
    if (kind == BeatKind::intervals || !std::isnan(column.values[i])) placement.rows.emplace_back(i);
  placement.rows.erase(placement.rows.begin(),
                       placement.rows.end() - static_cast<std::ptrdiff_t>(beats.size()));
  return placement;
}

// Such as stamps to the minute, which a spreadsheet leaves when it saves a CSV again.
bool is_coarse(NumberSpan time_s) {
  const Numbers steps = differences(time_s);
  return steps.size() > 20 &&
         std::all_of(steps.begin(), steps.end(), [](double step) { return step == 0 || step >= 30; }) &&
         10 * std::count(steps.begin(), steps.end(), 0.0) > 9 * std::ssize(steps);
}

// None if the stamps cannot be used.
std::optional<Placement> lay_out_by_stamps(const Sheet& sheet, std::size_t stamped,
                                           const BeatColumnChoice& choice, const BeatColumn& column,
                                           const BeatSettings& settings, Recording& recording) {
  const auto stamps = sheet.types[stamped] == CellType::timestamp
                          ? read_clock_stamps(sheet, stamped, settings.zone)
                          : read_numeric_stamps(sheet, stamped, column.values, recording.rate_hz);
  if (stamps && is_coarse(stamps->time_s)) {
    // However coarse, they show that the rows lie hours apart.
    if (extremes(differences(stamps->time_s)).second > 2 * 3600) refuse_recordings_by(sheet, stamped);
    recording.notes.push_back(
        fmt::format("column {} is too coarse to show gaps or the exact start, so it was not used",
                    quote(sheet.column_name(stamped))));
    return std::nullopt;
  }
  if (choice.is_guess && !(stamps && stamps_per_second(stamps->time_s, column.values)))
    fail<OtherContent>("the beats may be in either of the columns {}, which disagree; set beats.column",
                       sheet.column_names({stamped, choice.column}));
  if (stamps) return lay_out_stamped(column, *stamps, settings.stamps, recording);
  recording.notes.push_back(fmt::format(
      "column {} does not keep pace with the intervals in s or ms, so it was not searched for gaps",
      quote(sheet.column_name(stamped))));
  return std::nullopt;
}

BeatColumn read_beat_column(const Sheet& sheet, std::size_t index, const Statements& stated,
                            const BeatSettings& settings) {
  BeatColumn column{.heading = sheet.headings[index], .stated = stated, .place = [&sheet](std::size_t row) {
                      return fmt::format("line {}", sheet.line(row));
                    }};
  if (sheet.types[index] == CellType::timestamp) {
    Stamps stamps = read_clock_stamps(sheet, index, settings.zone);
    column.values = std::move(stamps.time_s);
    column.heading.unit = "s";
    if (stamps.origin) column.stated.start = stamps.origin;
  } else {
    column.values = read_numbers(sheet, index, Doubt::take_decimal);
  }
  // A column may be shorter than its neighbours.
  while (!column.values.empty() && std::isnan(column.values.back())) column.values.pop_back();
  return column;
}

bool leaves_out_inner_rows(const Sheet& sheet, std::size_t rows_before) {
  return sheet.rows.size() < rows_before && sheet.rows.back() - sheet.rows.front() >= sheet.rows.size();
}

std::size_t keep_column(const Sheet& sheet, const std::string& name, const Placement& placement,
                        Recording& recording) {
  const std::size_t column = find_column(sheet, name, "beats.keep");
  const Numbers cells = read_numbers(sheet, column, Doubt::take_decimal);
  recording.kept.beat_s = recording.beats.beat_s;
  Numbers& values = recording.kept.columns.emplace_back(name, Numbers{}).second;
  for (const auto& row : placement.rows) values.push_back(row ? cells[*row] : no_value);
  return column;
}

Recording read_sheet(Sheet& sheet, const Statements& stated, const BeatSettings& settings) {
  const std::optional<Clock> clock = take_clock_columns(sheet);
  const std::size_t all_rows = sheet.rows.size();
  Indices used = keep_rows_where(sheet, settings.where);
  const bool is_thinned = leaves_out_inner_rows(sheet, all_rows);
  const BeatColumnChoice choice = choose_beat_column(sheet, settings);
  const bool holds_times = sheet.types[choice.column] == CellType::timestamp ||
                           role_of(sheet.headings[choice.column]) == Role::time;
  const auto stamped = holds_times ? std::nullopt : find_stamp_column(sheet, choice.column, settings);
  if (stamped || holds_times) put_oldest_first(sheet, stamped.value_or(choice.column));
  spread_packets(sheet, choice.column);
  drop_rows_without_beats(sheet, choice.column, settings);
  BeatColumn column = read_beat_column(sheet, choice.column, stated, settings);
  refuse_mixed_rows(
      sheet, column,
      holds_times ? BeatKind::times : plausible_kind(column.values, settings).value_or(BeatKind::intervals),
      settings);

  Recording recording{
      .format = layout_name(sheet), .column = sheet.column_name(choice.column), .notes = sheet.notes};
  const BeatKind kind = settle_kind_and_unit(column, settings, recording);
  if (kind == BeatKind::times && settings.kind == BeatKind::automatic)
    refuse_time_grid(sheet, choice.column, column.values);
  if (kind == BeatKind::times) mark_unusable_stretches(sheet, column.values);
  std::optional<Placement> placement;
  if (stamped && kind == BeatKind::intervals)
    placement = lay_out_by_stamps(sheet, *stamped, choice, column, settings, recording);
  if (placement) {
    used.push_back(*stamped);
  } else {
    if (kind == BeatKind::times)
      lay_out_times(column, recording);
    else
      lay_out_intervals(column, recording);
    if (is_thinned && kind == BeatKind::intervals)
      recording.notes.emplace_back(
          "beats.where left out rows among the intervals, and no time stamps show whether time went with "
          "them");
  }
  if (clock) recording.clock = *clock;
  if (const auto start = empatica_start(sheet)) recording.clock.start.unix_s = start;
  if (recording.format == "polar_sensor_logger" && column.heading.name == "ppinterval")
    recording.clock.lateness =
        "Polar's optical sensors send their intervals many seconds after the pulses, so its beats lie late "
        "against the events; measure that delay against the sensor's PPG file, and set events.offset_s to it";
  if (sheet.width() == 1 && settings.keep.empty()) return recording;
  if (!placement) placement = plain_placement(column, kind, recording.beats);
  for (const std::size_t marks : apply_marks(sheet, *placement, kind, recording)) used.push_back(marks);
  for (const std::string& name : settings.keep)
    used.push_back(keep_column(sheet, name, *placement, recording));
  used.push_back(choice.column);
  account_for_columns(sheet, used, recording);
  return recording;
}

}  // namespace

Recording beats_from_sheet(Sheet sheet, const Statements& stated, const BeatSettings& settings) {
  try {
    return read_sheet(sheet, stated, settings);
  } catch (const TimeStartsAgain& restart) {
    refuse_recordings_from(sheet, restart.row());
    throw;
  }
}

Recording beats_from_grid(Grid grid, const BeatSettings& settings) {
  if (settings.kind == BeatKind::heart_rate) return rates_from_grid(std::move(grid), settings);
  if (grid.rows() == 1 && grid.filled_width(0) == 1 && grid.cell(0, 0).size() > 64 &&
      is_digit(grid.cell(0, 0).front()))
    grid = read_grid(std::string(grid.cell(0, 0)),
                     table_options(settings));  // a whole series, pasted into one cell
  if (auto segments = mindware_beats(grid, settings)) return std::move(*segments);
  refuse_report(grid);
  Sheet sheet = find_data(settings.column ? upright(std::move(grid)) : unwrapped(upright(std::move(grid))),
                          table_options(settings), {settings.column.value_or("")});
  take_bare_empatica_start(sheet);
  refuse_second_table(sheet, /*longest_summary=*/12);
  const Statements stated = read_statements(sheet);
  return beats_from_sheet(std::move(sheet), stated, settings);
}

}  // namespace kardia
