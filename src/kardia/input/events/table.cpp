#include "kardia/input/events/table.hpp"

#include <cmath>
#include <map>
#include <set>

#include "kardia/input/events/columns.hpp"
#include "kardia/input/events/trial_ends.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/sheets/time_column.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

using Moments = std::vector<std::optional<Moment>>;

// Elapsed times become seconds, which `file` then states as its unit.
Moments read_moments(const Sheet& sheet, std::size_t column, const WrittenDate& date, EventFile& file) {
  Moments moments(sheet.rows.size());
  if (sheet.types[column] != CellType::timestamp) {
    const Numbers numbers = read_numbers(sheet, column);
    for (std::size_t row = 0; row < moments.size(); ++row)
      if (!std::isnan(numbers[row])) moments[row] = numbers[row];
    return moments;
  }
  const TimeColumn times = read_time_column(sheet, column, date);
  for (std::size_t row = 0; row < moments.size(); ++row)
    if (const auto& time = times.cells[row])
      moments[row] = times.is_elapsed ? Moment(time->clock_s) : Moment(*time);
  if (times.is_elapsed) std::tie(file.unit, file.is_unit_certain) = std::pair("s", true);
  if (times.has_dates && file.date_orders.empty()) file.date_orders = times.orders;
  return moments;
}

// Whether most steps go back. Clock times without dates may pass midnight either way.
bool runs_newest_first(const Moments& onsets) {
  int balance = 0;
  for (std::size_t row = 1; row < onsets.size(); ++row) {
    if (!onsets[row] || !onsets[row - 1]) continue;
    const auto* time = std::get_if<WrittenTime>(&*onsets[row]);
    const double step =
        time != nullptr
            ? std::remainder(time->clock_s - std::get<WrittenTime>(*onsets[row - 1]).clock_s, day_s)
            : std::get<double>(*onsets[row]) - std::get<double>(*onsets[row - 1]);
    balance += step < 0 ? 1 : (step > 0 ? -2 : 0);
  }
  return balance > 0;
}

// "on" and "off" may as well say whether a stimulator was on during each trial.
bool marks_pairs(const Sheet& sheet, std::size_t edge, std::optional<std::size_t> code,
                 const EventSettings& settings) {
  if (settings.pairs) return *settings.pairs;
  if (!columns_with(sheet, Role::duration).empty() || !columns_with(sheet, Role::end).empty()) return false;
  const Strings words = sheet.distinct_cells(edge, 8);
  const bool are_switches = std::all_of(words.begin(), words.end(), [](const std::string& word) {
    return is_one_of(lower(word), {"on", "off"});
  });
  if (!are_switches) return true;
  std::set<std::string_view> open;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    const std::string_view name = code ? sheet.cell(row, *code) : "";
    if (closes_event(sheet.cell(row, edge)) ? open.erase(name) == 0 : !open.insert(name).second) return false;
  }
  if (is_one_of(sheet.headings[edge].name, {"", "edge", "state", "status", "onoff", "switch", "action",
                                            "phase", "datapoint", "value", "type", "event", "marker"}))
    return true;
  fail(
      "column {} may mark the start and the end of each event, or say something else of each row; set "
      "events.pairs to true or false",
      quote(sheet.column_name(edge)));
}

// Gives each event its duration or its end, from a column for that. Returns the column.
std::optional<std::size_t> add_lengths(const Sheet& sheet, std::size_t onset, const WrittenDate& date,
                                       std::vector<RawEvent>& rows, EventFile& file) {
  if (const Indices named = columns_with(sheet, Role::duration); !named.empty()) {
    const Numbers durations = read_lengths_of_time(sheet, named[0]);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (durations[row] < 0) sheet.refuse_cell(row, named[0], "is negative; correct it, or write n/a");
      if (!std::isnan(durations[row])) rows[row].duration = durations[row];
    }
    file.duration_unit = sheet.types[named[0]] == CellType::timestamp ? "s" : sheet.headings[named[0]].unit;
    return named[0];
  }
  const Indices named = columns_with(sheet, Role::end);
  if (named.empty() || sheet.types[named[0]] == CellType::missing) return std::nullopt;
  const std::string& unit = sheet.headings[named[0]].unit;
  if (sheet.types[named[0]] != sheet.types[onset] ||
      (!unit.empty() && !file.unit.empty() && unit != file.unit)) {
    file.notes.push_back(fmt::format("column {} is not written as the onsets are, so it gives no durations",
                                     quote(sheet.column_name(named[0]))));
    return std::nullopt;
  }
  const Moments ends = read_moments(sheet, named[0], date, file);
  for (std::size_t row = 0; row < rows.size(); ++row) rows[row].end = ends[row];
  return named[0];
}

void collect_events(const Sheet& sheet, const Moments& onsets, std::vector<RawEvent> rows,
                    std::optional<std::size_t> edge, EventFile& file) {
  std::size_t skipped = 0;
  std::size_t unended = 0;
  std::map<std::string, std::size_t> open;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (!onsets[row]) {
      skipped += sheet.grid.filled_width(sheet.rows[row]) > 0 ? 1 : 0;
    } else if (edge && closes_event(sheet.cell(row, *edge))) {
      const auto opener = open.extract(rows[row].code);
      if (!opener)
        fail("line {}: {} ends without having started; add its start row, or set events.pairs to false",
             sheet.line(row), quote(rows[row].code));
      file.events[opener.mapped()].end = *onsets[row];
    } else {
      if (edge && !open.insert_or_assign(rows[row].code, file.events.size()).second) ++unended;
      rows[row].onset = *onsets[row];
      file.events.push_back(std::move(rows[row]));
    }
  }
  if (skipped > 0) file.notes.push_back(fmt::format("{} event(s) without an onset were left out", skipped));
  if (unended > 0) file.notes.push_back(fmt::format("{} event(s) start again without having ended", unended));
}

std::optional<std::size_t> code_column_or_note(const Sheet& sheet, const EventSettings& settings,
                                               const Indices& taken, Strings& notes) {
  try {
    return find_code_column(sheet, settings, taken);
  } catch (const Error& doubt) {
    if (!settings.may_leave_codes_open || settings.code) throw;
    notes.emplace_back(doubt.what());
    return std::nullopt;
  }
}

// Under events.columns: each of those columns gives each row an event.
void add_events_of_column(const Sheet& sheet, const std::string& code, const Strings& names,
                          const WrittenDate& date, const EventSettings& settings, EventFile& file) {
  const std::string setting = "events.columns." + code;
  const std::size_t onset = find_column(sheet, names.front(), setting);
  const std::size_t end = find_column(sheet, names.back(), setting);
  refuse_several_recordings(sheet, onset);
  const auto is_clock = [&](std::size_t column) { return sheet.types[column] == CellType::timestamp; };
  if (!file.column.empty() && !is_clock(onset) && sheet.headings[onset].unit != file.unit &&
      !file.is_unit_certain)
    fail("column {} is not in the unit of {}; write them alike", quote(names.front()), quote(file.column));
  if (file.column.empty())
    std::tie(file.column, file.unit) = std::pair(sheet.column_name(onset), sheet.headings[onset].unit);
  const Moments onsets = read_moments(sheet, onset, date, file);
  const Moments ends = names.size() > 1 ? read_moments(sheet, end, date, file) : Moments(onsets.size());
  const auto condition =
      settings.code ? std::optional(find_column(sheet, *settings.code, "events.code")) : std::nullopt;
  const Indices kept = kept_columns(sheet, settings);
  for (std::size_t row = 0; row < onsets.size(); ++row) {
    const std::optional<Moment>& moment = onsets[row];
    if (!moment) continue;
    const std::size_t form = file.events.empty() ? moment->index() : file.events.front().onset.index();
    if (moment->index() != form || (ends[row] && ends[row]->index() != form))
      sheet.refuse_cell(row, moment->index() != form ? onset : end,
                        "is not written as the other onsets are; write them alike");
    file.events.push_back(
        {.onset = *moment,
         .code = condition ? code + "/" + joined_code(sheet, row, *condition, settings) : code,
         .end = ends[row],
         .kept = kept_cells(sheet, row, kept),
         .line = sheet.line(row)});
  }
}

EventFile events_from_columns(const Sheet& sheet, const Statements& stated, const EventSettings& settings) {
  EventFile file{.rate_hz = stated.rate_hz,
                 .has_guessed_code_page = sheet.grid.has_guessed_code_page,
                 .notes = sheet.notes};
  for (const auto& [code, names] : settings.columns)
    add_events_of_column(sheet, code, names, stated.date, settings, file);
  if (file.unit.empty()) file.unit = stated.unit;
  std::stable_sort(file.events.begin(), file.events.end(),
                   [](const RawEvent& a, const RawEvent& b) { return a.line < b.line; });
  return file;
}

}  // namespace

EventFile events_from_grid(Grid grid, const EventSettings& settings) {
  Strings wanted{settings.onset.value_or(""), settings.code.value_or("")};
  for (const auto& [code, names] : settings.columns) wanted.push_back(names.front());
  Sheet sheet = find_data(std::move(grid), table_options(settings), wanted);
  refuse_second_table(sheet, /*longest_summary=*/0);
  const Statements stated = read_statements(sheet);
  return events_from_sheet(std::move(sheet), stated, settings);
}

EventFile events_from_sheet(Sheet sheet, const Statements& stated, const EventSettings& settings) {
  Indices used = keep_rows_where(sheet, settings.where);
  if (!settings.columns.empty()) return events_from_columns(sheet, stated, settings);
  EventFile file{.rate_hz = stated.rate_hz,
                 .has_guessed_code_page = sheet.grid.has_guessed_code_page,
                 .notes = sheet.notes};
  const std::size_t onset = find_onset_column(sheet, settings, file.notes);
  file.column = sheet.column_name(onset);
  file.unit = sheet.headings[onset].unit.empty() ? stated.unit : sheet.headings[onset].unit;
  Moments onsets = read_moments(sheet, onset, stated.date, file);
  if (runs_newest_first(onsets)) {
    std::reverse(sheet.rows.begin(), sheet.rows.end());
    std::reverse(onsets.begin(), onsets.end());
  }
  refuse_several_recordings(sheet, onset);
  if (!settings.onset) note_trial_ends(sheet, onset, file.notes);
  auto edge = find_edge_column(sheet, settings);
  auto code = code_column_or_note(sheet, settings, {onset, edge.value_or(onset)}, file.notes);
  if (!code) code = edge;
  if (edge && (edge == code || !marks_pairs(sheet, *edge, code, settings))) edge.reset();
  file.has_codes = code.has_value();
  std::vector<RawEvent> rows(onsets.size());
  const Indices kept = kept_columns(sheet, settings);
  used.insert(used.end(), kept.begin(), kept.end());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    rows[row].code = code ? joined_code(sheet, row, *code, settings) : std::string(uncoded_event);
    rows[row].line = sheet.line(row);
    rows[row].kept = kept_cells(sheet, row, kept);
  }
  const auto lengths = add_lengths(sheet, onset, stated.date, rows, file);
  collect_events(sheet, onsets, std::move(rows), edge, file);
  used.insert(used.end(), {onset, code.value_or(onset), edge.value_or(onset), lengths.value_or(onset)});
  for (std::size_t column = 0; column < sheet.width(); ++column)
    if (std::find(used.begin(), used.end(), column) == used.end())
      file.unused.push_back(sheet.column_name(column));
  return file;
}

}  // namespace kardia
