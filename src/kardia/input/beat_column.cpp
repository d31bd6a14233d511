// Which column of a table holds the beats: by the setting, then by its heading, then by its values.
#include "kardia/core/table.hpp"
#include "kardia/input/beat_series.hpp"
#include "kardia/input/tabular.hpp"

namespace kardia {
namespace {

using Columns = std::vector<std::size_t>;

bool is_constant(const Sheet& sheet, std::size_t column) {
  for (std::size_t row = 1; row < sheet.rows.size(); ++row)
    if (sheet.cell(row, column) != sheet.cell(0, column)) return false;
  return true;
}

std::size_t only(const Sheet& sheet, const Columns& columns) {
  if (columns.size() > 1)
    fail("the beats may be in any of the columns {}; set beats.column", sheet.column_names(columns));
  return columns.front();
}

Columns candidate_columns(const Sheet& sheet) {
  Columns columns = column_range(0, sheet.width());
  std::erase_if(columns, [&](std::size_t c) {
    return sheet.types[c] == CellType::missing || sheet.types[c] == CellType::text;
  });
  if (columns.size() > 1)
    std::erase_if(columns, [&](std::size_t c) {
      return sheet.headings[c].role != Role::time && is_row_counter(sheet, c);
    });
  Columns varying = columns;
  std::erase_if(varying, [&](std::size_t c) { return is_constant(sheet, c); });
  // A constant may be a flag or an id, but also the intervals of a pacemaker.
  return varying.empty() ? columns : varying;
}

BeatColumnChoice choose_by_values(const Sheet& sheet, const Columns& candidates,
                                  const BeatSettings& settings) {
  Columns intervals;
  Columns times;
  for (const std::size_t column : candidates) {
    if (sheet.headings[column].role == Role::heart_rate) continue;
    const auto kind = sheet.types[column] == CellType::timestamp
                          ? BeatKind::times
                          : plausible_kind(read_numbers(sheet, column, Doubt::take_decimal), settings);
    if (kind) (kind == BeatKind::times ? times : intervals).push_back(column);
  }
  if (!intervals.empty() && settings.kind != BeatKind::times) return {only(sheet, intervals), true};
  const Columns rates = sheet.columns_with(Role::heart_rate);
  if (!rates.empty()) return {rates.front(), false};
  if (!times.empty() && settings.kind != BeatKind::intervals) return {only(sheet, times), true};
  fail(
      "none of the columns {} looks like intervals or beat times in s or ms; set beats.column and beats.unit",
      sheet.column_names(column_range(0, sheet.width())));
}

}  // namespace

BeatColumnChoice choose_beat_column(const Sheet& sheet, const BeatSettings& settings) {
  if (settings.column) return {sheet.find_column(*settings.column, "beats.column"), false};
  const Columns named = sheet.columns_with(settings.kind == BeatKind::times ? Role::time : Role::interval);
  if (!named.empty()) return {only(sheet, named), false};
  if (sheet.width() > 1 && sheet.headings[0].name == "duration" && sheet.headings[1].name == "offline")
    return {0, false};
  for (const std::size_t column : sheet.columns_with(Role::code)) {
    if (!is_one_of(sheet.headings[column].name, {"label", "type"}))
      fail("it looks like a table of events, with codes in {}; if it holds beats, set beats.column",
           quote(sheet.column_name(column)));
  }
  const Columns candidates = candidate_columns(sheet);
  if (candidates.size() == 1) return {candidates.front(), false};
  return choose_by_values(sheet, candidates, settings);
}

}  // namespace kardia
