#include "kardia/input/events/columns.hpp"

#include <cmath>

#include "kardia/input/roles.hpp"
#include "kardia/model/table.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/sheets/time_column.hpp"
#include "kardia/text/error.hpp"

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

Numbers known_numbers(const Sheet& sheet, std::size_t column) {
  Numbers values = read_numbers(sheet, column, Doubt::take_decimal);
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values;
}

// Whole numbers from 0 or 1 that step by one at most.
bool counts_up(NumberSpan values) {
  const Numbers steps = differences(values);
  return values.size() > 2 && (values[0] == 0 || values[0] == 1) &&
         std::all_of(steps.begin(), steps.end(), [](double step) { return step == 0 || step == 1; });
}

bool is_named_for_onsets(const Heading& heading) {
  const std::string text = lower(heading.text);
  return heading.name.ends_with("onset") || heading.name.ends_with("onsettime") ||
         text.ends_with(".started") || text.starts_with("time_") || text.starts_with("onset_");
}

// Response times and their like scatter about one value. Onsets spread over a recording, in any order.
bool spreads_like_onsets(const Sheet& sheet, std::size_t column) {
  if (sheet.types[column] == CellType::timestamp) return true;
  const Numbers values = known_numbers(sheet, column);
  const Numbers steps = differences(values);
  const auto falls = std::count_if(steps.begin(), steps.end(), [](double step) { return step < 0; });
  const bool is_ordered = 4 * falls <= std::ssize(steps) || falls == std::ssize(steps);
  const auto repeats = std::count(steps.begin(), steps.end(), 0.0);
  return !counts_up(values) && 3 * repeats <= 2 * std::ssize(steps) &&
         sheet.distinct_cells(column, 2).size() >= std::min<std::size_t>(3, values.size()) &&
         (is_ordered || values.size() < 4);
}

bool opens_event(std::string_view cell) { return is_one_of(lower(cell), {"start", "begin", "on", "onset"}); }

}  // namespace

bool closes_event(std::string_view cell) { return is_one_of(lower(cell), {"end", "stop", "off", "offset"}); }

void refuse_several_recordings(const Sheet& sheet, std::size_t onset) {
  for (std::size_t column = 0; column < sheet.width(); ++column) {
    const Heading& heading = sheet.headings[column];
    const bool is_subject = role_of(heading) == Role::subject && heading.name != "id";
    if (!is_subject && !is_one_of(heading.name, {"run", "session", "visit", "recording", "file"})) continue;
    Strings levels = sheet.distinct_cells(column, 12);
    std::erase(levels, "");
    bool is_pooled = is_subject;
    const Numbers onsets =
        sheet.types[onset] == CellType::number ? read_numbers(sheet, onset, Doubt::take_decimal) : Numbers{};
    for (std::size_t row = 1; row < onsets.size(); ++row)
      is_pooled = is_pooled ||
                  (onsets[row] < onsets[row - 1] && sheet.cell(row, column) != sheet.cell(row - 1, column));
    if (levels.size() > 1 && is_pooled)
      fail(
          "it holds the events of more than one recording, as column {0} has {1}; name it in "
          "events.split_by, or pick "
          "one with events.where, as in {{{0}: {2}}}",
          quote(sheet.column_name(column)), sheet.listed_cells(column), quote(levels.front()));
  }
}

std::size_t find_onset_column(const Sheet& sheet, const EventSettings& settings, Strings& notes) {
  if (settings.onset) return find_column(sheet, *settings.onset, "events.onset");
  if (!columns_with(sheet, Role::interval).empty())
    fail("it looks like a table of beats; if it holds events, set events.onset");
  const auto holds_times = [&](std::size_t c) {
    return sheet.types[c] == CellType::number || sheet.types[c] == CellType::timestamp;
  };
  const auto named = [&](const auto& test) {
    return sheet.columns_where([&](std::size_t c) { return holds_times(c) && test(sheet.headings[c]); });
  };
  const auto column = best_column(
      sheet,
      {named([](const Heading& h) { return h.name == "onset"; }),
       named([](const Heading& h) { return role_of(h) == Role::time; }), named(is_named_for_onsets)},
      "onset");
  // "time" and "latency" are onsets to some programs, and response times to others.
  if (column && (is_named_for_onsets(sheet.headings[*column]) || spreads_like_onsets(sheet, *column)))
    return *column;
  bool has_risen = false;
  const auto may_be_onsets = [&](std::size_t c) {
    // After the onsets may come codes that are numbers for the most part, with a word here and there.
    return holds_times(c) && role_of(sheet.headings[c]) == Role::unknown && !is_index(sheet, c) &&
           !(has_risen && has_word(sheet, c));
  };
  const auto rises = [&](std::size_t c) {
    if (!may_be_onsets(c)) return false;
    if (sheet.types[c] == CellType::timestamp) return has_risen = true;
    const Numbers values = known_numbers(sheet, c);
    const bool is_rising = values.size() > 1 && std::is_sorted(values.begin(), values.end()) &&
                           values.front() < values.back() && !counts_up(values);
    has_risen = has_risen || is_rising;
    return is_rising;
  };
  auto found = best_column(sheet, {sheet.columns_where(rises)}, "onset");
  if (column && found)
    fail("the onsets may be in either of the columns {}; set events.onset",
         sheet.column_names({*column, *found}));
  if (column && !sheet.headings[*column].name.starts_with("latenc")) {
    notes.push_back(
        fmt::format("column {} is in no order; if it holds response times and not onsets, set events.onset",
                    quote(sheet.column_name(*column))));
    return *column;
  }
  if (!found)
    found = best_column(sheet, {sheet.columns_where([&](std::size_t c) {
                          return may_be_onsets(c) && spreads_like_onsets(sheet, c);
                        })},
                        "onset");
  if (!found)
    fail(
        "none of the columns {} looks like onsets, which counters and response times are not; set "
        "events.onset",
        sheet.column_names(column_range(0, sheet.width())));
  if (sheet.types[*found] == CellType::number && !sheet.headings[*found].name.empty() &&
      named([](const Heading&) { return true; }).size() > 2)
    notes.push_back(
        fmt::format("column {} was taken for the onsets by its values alone; confirm it with events.onset",
                    quote(sheet.column_name(*found))));
  return *found;
}

std::optional<std::size_t> find_edge_column(const Sheet& sheet, const EventSettings& settings) {
  if (sheet.width() < 3 || settings.pairs == false) return std::nullopt;
  const Indices columns = sheet.columns_where([&](std::size_t c) {
    for (std::size_t row = 0; row < sheet.rows.size(); ++row)
      if (!opens_event(sheet.cell(row, c)) && !closes_event(sheet.cell(row, c))) return false;
    return true;
  });
  if (columns.empty() && settings.pairs)
    fail("events.pairs is true, and no column says of each row whether it is a start or an end");
  return columns.empty() ? std::nullopt : std::optional(columns.back());
}

std::optional<std::size_t> find_code_column(const Sheet& sheet, const EventSettings& settings,
                                            const Indices& taken) {
  if (settings.code) return find_column(sheet, *settings.code, "events.code");
  const auto where = [&](const auto& test) {
    return sheet.columns_where([&](std::size_t c) {
      return std::find(taken.begin(), taken.end(), c) == taken.end() && test(c, sheet.headings[c]);
    });
  };
  Indices texts = where([&](std::size_t c, const Heading& h) {
    return sheet.types[c] == CellType::text && role_of(h) != Role::subject && !is_date_column(sheet, c);
  });
  // Without quotes, a code of several words falls into several columns.
  if (sheet.grid.delimiter() == ' ' && !sheet.header_row && !texts.empty()) texts = Indices{texts.front()};
  return best_column(sheet,
                     {where([](std::size_t, const Heading& h) { return h.name == "trialtype"; }),
                      where([](std::size_t, const Heading& h) { return role_of(h) == Role::code; }),
                      where([](std::size_t, const Heading& h) {
                        return is_one_of(h.name, {"value", "name", "description"});
                      }),
                      texts, where([&](std::size_t c, const Heading& h) {
                        const bool may_be_code = role_of(h) == Role::unknown || role_of(h) == Role::label ||
                                                 is_one_of(h.name, {"id", "block", "number", "trial"});
                        return sheet.types[c] == CellType::number && may_be_code && !is_index(sheet, c);
                      })},
                     "code");
}

std::string code_at(const Sheet& sheet, std::size_t row, std::size_t column) {
  std::string code(sheet.cell(row, column));
  if (sheet.grid.delimiter() == ' ' &&
      (column + 1 == sheet.width() || (!sheet.header_row && sheet.types[column + 1] == CellType::text))) {
    for (std::size_t c = column + 1; c < sheet.grid.width(sheet.rows[row]); ++c)
      code.append(" ").append(sheet.cell(row, c));
  }
  // pandas writes the code 1 as 1.0 in a column with an empty cell.
  const std::size_t point = code.find('.');
  if (point != std::string::npos && code.find_first_not_of('0', point + 1) == std::string::npos &&
      parse_number(code))
    code.resize(point);
  return code;
}

std::string joined_code(const Sheet& sheet, std::size_t row, std::size_t column,
                        const EventSettings& settings) {
  std::string code = code_at(sheet, row, column);
  for (const std::string& name : settings.more_codes)
    code += "/" + code_at(sheet, row, find_column(sheet, name, "events.code"));
  return code;
}

Indices kept_columns(const Sheet& sheet, const EventSettings& settings) {
  Indices columns;
  for (const std::string& name : settings.keep) columns.push_back(find_column(sheet, name, "events.keep"));
  return columns;
}

Strings kept_cells(const Sheet& sheet, std::size_t row, const Indices& columns) {
  Strings cells;
  for (const std::size_t column : columns) {
    const std::string_view cell = sheet.cell(row, column);
    const std::string pointed = replace_all(cell, ",", ".");
    const bool is_number = sheet.grid.delimiter() != ',' && parse_number(pointed);
    cells.emplace_back(is_missing_level(cell) ? "" : (is_number ? pointed : cell));
  }
  return cells;
}

}  // namespace kardia
