#include "kardia/input/beats/column_choice.hpp"

#include "kardia/input/beats/marks.hpp"
#include "kardia/input/beats/packets.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/beats/stamp_column.hpp"
#include "kardia/input/beats/summaries.hpp"
#include "kardia/model/table.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

std::size_t only(const Sheet& sheet, const Indices& columns) {
  if (columns.size() > 1)
    fail("the beats may be in any of the columns {}; set beats.column", sheet.column_names(columns));
  return columns.front();
}

Indices candidate_columns(const Sheet& sheet) {
  Indices columns = column_range(0, sheet.width());
  std::erase_if(columns, [&](std::size_t c) {
    return sheet.types[c] == CellType::missing || sheet.types[c] == CellType::text;
  });
  if (columns.size() > 1)
    std::erase_if(columns, [&](std::size_t c) {
      return role_of(sheet.headings[c]) != Role::time && is_row_counter(sheet, c);
    });
  Indices varying = columns;
  std::erase_if(varying, [&](std::size_t c) { return sheet.is_constant(c); });
  // A constant may be a flag or an id, but also the intervals of a pacemaker.
  return varying.empty() ? columns : varying;
}

// Each event has a code, but only few beats have a marker.
bool marks_most_rows(const Sheet& sheet, std::size_t column) {
  std::size_t unmarked = 0;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row)
    unmarked += is_one_of(sheet.cell(row, column), {"", "0", "0.0"}) ? 1 : 0;
  return sheet.rows.size() < 60 || 10 * unmarked < 9 * sheet.rows.size();
}

bool is_named_otherwise(const Sheet& sheet, std::size_t column) {
  const Role role = role_of(sheet.headings[column]);
  return role != Role::unknown && role != Role::time && role != Role::duration && role != Role::interval;
}

BeatColumnChoice choose_by_values(const Sheet& sheet, const Indices& candidates,
                                  const BeatSettings& settings) {
  Indices intervals;
  Indices times;
  for (const std::size_t column : candidates) {
    if (is_named_otherwise(sheet, column) ||
        (sheet.rows.size() > 10 && sheet.distinct_cells(column, 2).size() <= 2 && !sheet.is_constant(column)))
      continue;
    const auto kind = sheet.types[column] == CellType::timestamp
                          ? BeatKind::times
                          : plausible_kind(read_numbers(sheet, column, Doubt::take_decimal), settings);
    if (kind) (kind == BeatKind::times ? times : intervals).push_back(column);
  }
  if (!intervals.empty() && settings.kind != BeatKind::times)
    return {.column = only(sheet, intervals), .is_guess = true};
  // Beside these, rising times are those of samples. The column is then refused by its name.
  for (const Role role : {Role::heart_rate, Role::waveform})
    if (const Indices named = columns_with(sheet, role);
        !named.empty() && sheet.types[named.front()] == CellType::number)
      return {.column = named.front()};
  if (!times.empty() && settings.kind != BeatKind::intervals)
    return {.column = only(sheet, times), .is_guess = true};
  if (const Indices others = columns_with(sheet, Role::other_measure); !others.empty())
    return {.column = others.front()};
  fail(
      "none of the columns {} looks like intervals or beat times in s or ms; for an ECG or a pulse wave set "
      "signal.rate_hz, and for beats set beats.column and beats.unit",
      sheet.column_names(column_range(0, sheet.width())));
}

}  // namespace

BeatColumnChoice choose_beat_column(const Sheet& sheet, const BeatSettings& settings) {
  if (settings.column) return {.column = find_column(sheet, *settings.column, "beats.column")};
  const Indices named = columns_with(sheet, settings.kind == BeatKind::times ? Role::time : Role::interval);
  // Running results may stand beside the beats, but then the stamps show whether each row is one.
  if (named.empty() || !find_stamp_column(sheet, named.front(), settings)) refuse_table_of_results(sheet);
  if (!named.empty()) return {.column = only(sheet, named)};
  if (const auto first = first_of_numbered_intervals(sheet)) return {.column = *first};
  if (sheet.width() > 1 && sheet.headings[0].name == "duration" && sheet.headings[1].name == "offline")
    return {.column = 0};
  for (const std::size_t column : columns_with(sheet, Role::code)) {
    if (!is_one_of(sheet.headings[column].name, {"label", "type"}) && !holds_beat_labels(sheet, column) &&
        marks_most_rows(sheet, column))
      fail<EventsNotBeats>(
          "it looks like a table of events, with codes in {}; if it holds beats, set beats.column",
          quote(sheet.column_name(column)));
  }
  if (const Indices ends = columns_with(sheet, Role::end);
      !ends.empty() && sheet.types[ends.front()] == CellType::timestamp)
    fail<EventsNotBeats>(
        "it looks like a table of events, with their ends in {}; if it holds beats, set beats.column",
        quote(sheet.column_name(ends.front())));
  const auto is_onset = [&](std::size_t c) {
    return sheet.headings[c].name.find("onset") != std::string::npos;
  };
  const auto is_trial = [&](std::size_t c) { return sheet.headings[c].name.starts_with("trial"); };
  if (const Indices onsets = sheet.columns_where(is_onset);
      !onsets.empty() && !sheet.columns_where(is_trial).empty())
    fail<EventsNotBeats>(
        "it looks like a table of trials, with onsets in {}; if it holds beats, set beats.column",
        sheet.column_names(onsets));
  Indices candidates = candidate_columns(sheet);
  for (const std::string& name : settings.keep)
    std::erase(candidates, find_column(sheet, name, "beats.keep"));
  if (candidates.size() == 1 && role_of(sheet.headings[candidates.front()]) != Role::counter)
    return {.column = candidates.front()};
  return choose_by_values(sheet, candidates, settings);
}

}  // namespace kardia
