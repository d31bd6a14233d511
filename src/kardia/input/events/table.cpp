// Events from a table: onsets, codes, and durations given in any of three ways.
#include <cmath>

#include "kardia/core/table.hpp"
#include "kardia/decode/encoding.hpp"
#include "kardia/decode/read_grid.hpp"
#include "kardia/decode/timestamp.hpp"
#include "kardia/decode/zip.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/input/roles.hpp"

namespace kardia {
namespace {

// The column of the first list that has any.
std::optional<std::size_t> best_column(const Sheet& sheet, std::initializer_list<Indices> lists,
                                       std::string_view what) {
  for (const Indices& columns : lists) {
    if (columns.size() > 1)
      fail("the {0}s may be in any of the columns {1}; set events.{0}", what, sheet.column_names(columns));
    if (!columns.empty()) return columns.front();
  }
  return std::nullopt;
}

bool is_index(const Sheet& sheet, std::size_t column) {
  return column == 0 && sheet.width() > (sheet.header_row ? 1U : 2U) &&
         role_of(sheet.headings[0]) == Role::unknown && is_row_counter(sheet, 0);
}

bool has_word(const Sheet& sheet, std::size_t column) {
  for (std::size_t row = 0; row < sheet.rows.size(); ++row)
    if (cell_type(sheet.cell(row, column)) == CellType::text && is_letter(sheet.cell(row, column).front()))
      return true;
  return false;
}

std::size_t onset_column(const Sheet& sheet, const EventSettings& settings) {
  if (settings.onset) return find_column(sheet, *settings.onset, "events.onset");
  if (!columns_with(sheet, Role::interval).empty())
    fail("it looks like a table of beats; if it holds events, set events.onset");
  const auto may_be_onsets = [&](std::size_t c) {
    return (sheet.types[c] == CellType::number || sheet.types[c] == CellType::timestamp) &&
           role_of(sheet.headings[c]) == Role::unknown && !is_index(sheet, c);
  };
  bool has_risen = false;
  const auto rises = [&](std::size_t c) {
    // After the onsets may come codes that are numbers for the most part, with a word here and there.
    if (!may_be_onsets(c) || (has_risen && has_word(sheet, c))) return false;
    if (sheet.types[c] == CellType::timestamp) return has_risen = true;
    const Numbers values = read_numbers(sheet, c, Doubt::take_decimal);
    const bool is_rising = std::is_sorted(values.begin(), values.end()) && values.front() < values.back();
    has_risen = has_risen || is_rising;
    return is_rising;
  };
  auto column =
      best_column(sheet,
                  {sheet.columns_where([&](std::size_t c) { return sheet.headings[c].name == "onset"; }),
                   columns_with(sheet, Role::time)},
                  "onset");
  if (!column)
    column = best_column(sheet, {sheet.columns_where(rises), sheet.columns_where(may_be_onsets)}, "onset");
  if (!column)
    fail("none of the columns {} looks like onsets; set events.onset",
         sheet.column_names(column_range(0, sheet.width())));
  return *column;
}

bool opens(std::string_view cell) { return is_one_of(lower(cell), {"start", "begin", "on", "onset"}); }
bool closes(std::string_view cell) { return is_one_of(lower(cell), {"end", "stop", "off", "offset"}); }

// A column that says of each row whether it starts or ends something.
std::optional<std::size_t> edge_column(const Sheet& sheet) {
  if (sheet.width() < 3) return std::nullopt;
  const Indices columns = sheet.columns_where([&](std::size_t c) {
    for (std::size_t row = 0; row < sheet.rows.size(); ++row)
      if (!opens(sheet.cell(row, c)) && !closes(sheet.cell(row, c))) return false;
    return true;
  });
  return columns.empty() ? std::nullopt : std::optional(columns.back());
}

std::optional<std::size_t> code_column(const Sheet& sheet, const EventSettings& settings, std::size_t onset,
                                       std::optional<std::size_t> edge) {
  if (settings.code) return find_column(sheet, *settings.code, "events.code");
  const auto where = [&](const auto& test) {
    return sheet.columns_where(
        [&](std::size_t c) { return c != onset && c != edge && test(c, sheet.headings[c]); });
  };
  Indices texts = where([&](std::size_t c, const Heading&) { return sheet.types[c] == CellType::text; });
  // Without quotes, a code of several words falls into several columns.
  if (sheet.grid.delimiter() == ' ' && !sheet.header_row && !texts.empty()) texts = Indices{texts.front()};
  const auto column = best_column(
      sheet,
      {where([](std::size_t, const Heading& h) { return h.name == "trialtype"; }),
       where([](std::size_t, const Heading& h) { return role_of(h) == Role::code; }),
       where([](std::size_t, const Heading& h) {
         return is_one_of(h.name, {"value", "name", "description"});
       }),
       texts, where([&](std::size_t c, const Heading& h) {
         return sheet.types[c] == CellType::number && role_of(h) == Role::unknown && !is_index(sheet, c);
       })},
      "code");
  return column ? column : edge;
}

std::string code_at(const Sheet& sheet, std::size_t row, std::size_t column) {
  std::string code(sheet.cell(row, column));
  if (sheet.grid.delimiter() == ' ' &&
      (column + 1 == sheet.width() || (!sheet.header_row && sheet.types[column + 1] == CellType::text))) {
    for (std::size_t c = column + 1; c < sheet.grid.width(sheet.rows[row]); ++c)
      code.append(" ").append(sheet.cell(row, c));
  }
  // pandas writes the code 1 as 1.0 in a column with an empty cell.
  if (code.ends_with(".0") && parse_number(code)) code.resize(code.size() - 2);
  return code;
}

using Moments = std::vector<std::optional<Moment>>;

Moments read_moments(const Sheet& sheet, std::size_t column) {
  Moments moments(sheet.rows.size());
  const Numbers numbers =
      sheet.types[column] == CellType::timestamp ? Numbers{} : read_numbers(sheet, column);
  for (std::size_t row = 0; row < moments.size(); ++row) {
    if (cell_type(sheet.cell(row, column)) == CellType::missing) continue;
    if (!numbers.empty())
      moments[row] = numbers[row];
    else
      moments[row] = read_time(sheet, row, column);
  }
  return moments;
}

EventFile table_events(Source& source, const EventSettings& settings) {
  const Sheet sheet =
      find_data(read_grid(std::move(source.bytes), table_options(settings)), table_options(settings));
  const std::size_t onset = onset_column(sheet, settings);
  const auto edge = edge_column(sheet);
  const auto code = code_column(sheet, settings, onset, edge);
  const Moments onsets = read_moments(sheet, onset);
  const Indices duration = columns_with(sheet, Role::duration);
  const Indices end = columns_with(sheet, Role::end);
  const Numbers durations = duration.empty() ? Numbers{} : read_numbers(sheet, duration[0]);
  const Moments ends = duration.empty() && !end.empty() && sheet.types[end[0]] == sheet.types[onset]
                           ? read_moments(sheet, end[0])
                           : Moments(onsets.size());
  EventFile file{.column = sheet.column_name(onset),
                 .unit = sheet.headings[onset].unit,
                 .duration_unit = duration.empty() ? "" : sheet.headings[duration[0]].unit,
                 .has_codes = code.has_value(),
                 .notes = sheet.notes};
  std::size_t skipped = 0;
  std::map<std::string, std::size_t> open;
  for (std::size_t row = 0; row < onsets.size(); ++row) {
    if (!onsets[row]) {
      skipped += sheet.grid.filled_width(sheet.rows[row]) > 0 ? 1 : 0;
      continue;
    }
    RawEvent event{.onset = *onsets[row],
                   .code = code ? code_at(sheet, row, *code) : std::string(uncoded_event),
                   .end = ends[row]};
    if (!durations.empty() && durations[row] < 0)
      sheet.refuse_cell(row, duration[0], "is negative; correct it, or write n/a");
    if (!durations.empty() && !std::isnan(durations[row])) event.duration = durations[row];
    if (edge && edge != code && closes(sheet.cell(row, *edge))) {
      const auto opener = open.extract(event.code);
      if (!opener)
        fail("line {}: {} ends without having started; add its start row", sheet.line(row),
             quote(event.code));
      file.events[opener.mapped()].end = event.onset;
    } else {
      if (edge) open[event.code] = file.events.size();
      file.events.push_back(std::move(event));
    }
  }
  if (skipped > 0) file.notes.push_back(fmt::format("{} event(s) without an onset were left out", skipped));
  return file;
}

}  // namespace

Format text_event_format() {
  return {.name = "text",
          .recognises = [](const Source& source) { return looks_like_text(source.bytes); },
          .read_events = table_events};
}

Format xlsx_event_format() {
  return {.name = "xlsx",
          .recognises = [](const Source& source) { return is_zip(source.bytes); },
          .read_events = table_events};
}

}  // namespace kardia
