#include "kardia/input/beats/other_columns.hpp"

#include <cmath>
#include <map>

#include "kardia/input/beats/heart_check.hpp"
#include "kardia/input/beats/marks.hpp"
#include "kardia/input/beats/stamp_column.hpp"
#include "kardia/sheets/time_column.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

constexpr std::size_t most_levels = 12;

// Such as intervals and heart rates, one row each.
bool divides_kinds_of_value(const Sheet& sheet, std::size_t column, NumberSpan values) {
  std::map<std::string_view, Numbers> groups;
  for (std::size_t row = 0; row < values.size() && groups.size() <= most_levels; ++row)
    if (values[row] > 0) groups[sheet.cell(row, column)].push_back(values[row]);
  Numbers medians;
  for (auto& [level, group] : groups)
    if (group.size() >= 3) medians.push_back(median(std::move(group)));
  const auto [least, most] = extremes(medians);
  return groups.size() <= most_levels && most > 3.5 * least;
}

// Beats have one label after another, or blocks of a condition. Events have codes that keep changing.
bool holds_event_codes(const Sheet& sheet, std::size_t column) {
  std::size_t changes = 0;
  for (std::size_t row = 1; row < sheet.rows.size(); ++row)
    changes += sheet.cell(row, column) != sheet.cell(row - 1, column) ? 1 : 0;
  return 4 * changes >= sheet.rows.size() && !holds_beat_labels(sheet, column);
}

// Empty if it is of no concern.
std::string_view concern_about(const Sheet& sheet, std::size_t column) {
  const Heading& heading = sheet.headings[column];
  const Role role = role_of(heading);
  const bool is_harmless = role == Role::time || role == Role::heart_rate || role == Role::counter ||
                           role == Role::other_measure || role == Role::interval ||
                           heading.name.starts_with("labelcode") || is_date_column(sheet, column);
  if (is_harmless || sheet.types[column] == CellType::timestamp) return {};
  for (const std::string_view word : {"quality", "confidence", "sqi"})
    if (heading.name.find(word) != std::string::npos) return "a grade of quality";
  const std::size_t levels = sheet.distinct_cells(column, most_levels).size();
  return levels <= most_levels && 4 * levels <= sheet.rows.size() && heading.name != "errorestimate"
             ? "labels, flags or conditions"
             : "";
}

std::string way_to_pick(const Sheet& sheet, std::size_t column, std::string_view level) {
  return fmt::format(R"(pick one with beats.where, as in {{{}: {}}})", quote(sheet.column_name(column)),
                     quote(level));
}

[[noreturn]] void refuse_several(std::string_view what, const Sheet& sheet, std::size_t column,
                                 std::string_view level) {
  fail<OtherContent>(
      "it holds more than one {}, as column {} has {}; name that column in beats.split_by, or {}", what,
      quote(sheet.column_name(column)), sheet.listed_cells(column), way_to_pick(sheet, column, level));
}

}  // namespace

void refuse_mixed_rows(const Sheet& sheet, const BeatColumn& column, BeatKind kind,
                       const BeatSettings& settings) {
  for (std::size_t c = 0; c < sheet.width(); ++c) {
    const Role role = role_of(sheet.headings[c]);
    const bool is_text = sheet.types[c] == CellType::text;
    if (role != Role::subject && role != Role::session && !is_text) continue;
    Strings levels = sheet.distinct_cells(c, 1000);
    const bool numbers_rows = !is_text && levels.size() >= std::min<std::size_t>(sheet.rows.size(), 1000);
    std::erase(levels, "");
    if (levels.size() < 2 || numbers_rows) continue;
    const std::string name = sheet.column_name(c);
    if (role == Role::subject ||
        (role == Role::session && !find_stamp_column(sheet, sheet.width(), settings) &&
         kind == BeatKind::intervals))
      refuse_several(role == Role::subject ? "subject" : "recording", sheet, c, levels.front());
    if (is_text && kind == BeatKind::intervals && !holds_beat_labels(sheet, c) &&
        divides_kinds_of_value(sheet, c, column.values))
      fail<OtherContent>("its rows hold different kinds of value, as column {} has {}; {}", quote(name),
                         sheet.listed_cells(c), way_to_pick(sheet, c, levels.front()));
    if (is_text && kind == BeatKind::times && !is_date_column(sheet, c) && holds_event_codes(sheet, c) &&
        !settings.column && settings.kind == BeatKind::automatic)
      fail<EventsNotBeats>(
          "it looks like a table of events, with codes in {}; if it holds beats, set beats.column",
          quote(name));
  }
}

void refuse_recordings_by(const Sheet& sheet, std::size_t column) {
  refuse_several("recording", sheet, column, sheet.cell(0, column));
}

void refuse_recordings_from(const Sheet& sheet, std::size_t row) {
  for (std::size_t column = 0; column < sheet.width(); ++column) {
    std::size_t change = 1;
    while (change <= row && sheet.cell(change, column) == sheet.cell(0, column)) ++change;
    if (change == row) refuse_recordings_by(sheet, column);
  }
}

void refuse_time_grid(const Sheet& sheet, std::size_t column, NumberSpan times) {
  if (!is_even_grid(times) || standard_deviation(differences(times.first(20))) > 1e-4) return;
  const Indices varying = sheet.columns_where([&](std::size_t c) {
    return c != column && !sheet.is_constant(c) && !is_row_counter(sheet, c) && !holds_beat_labels(sheet, c);
  });
  if (!varying.empty())
    fail<OtherContent>(
        "its rows lie {} s apart throughout, so it samples {} on a fixed grid, and holds no beats; give the "
        "file "
        "with the beats, the ECG or the pulse wave",
        format_number((times[10] - times[0]) / 10), sheet.column_names(varying));
}

void account_for_columns(const Sheet& sheet, const Indices& used, Recording& recording) {
  for (std::size_t column = 0; column < sheet.width(); ++column) {
    if (std::find(used.begin(), used.end(), column) != used.end() || sheet.types[column] == CellType::missing)
      continue;
    recording.unused.push_back(sheet.column_name(column));
    const std::string_view concern = sheet.is_constant(column) ? "" : concern_about(sheet, column);
    if (!concern.empty())
      recording.notes.push_back(
          fmt::format("column {} may hold {}, and was not used; beats.where can pick rows by it",
                      quote(sheet.column_name(column)), concern));
  }
}

}  // namespace kardia
