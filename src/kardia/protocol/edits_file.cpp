#include "kardia/protocol/edits_file.hpp"

#include <cmath>

#include "kardia/sheets/tidy_table.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

void check_times(const Edit& edit, Problems& problems) {
  const bool has_span = edit.action == EditAction::reject || edit.action == EditAction::keep;
  const bool has_start = !std::isnan(edit.start_s);
  const bool has_end = !std::isnan(edit.end_s);
  if (edit.action == EditAction::exclude) {
    if (has_start || has_end)
      problems.add("{}: exclude leaves out the whole recording; for a span, write reject", edit.place());
  } else if (!has_start || (has_span && !has_end)) {
    problems.add("{}: {} needs start_s{}", edit.place(), edit.action_name(), has_span ? " and end_s" : "");
  } else if (has_span && edit.end_s <= edit.start_s) {
    problems.add("{}: the span ends at {} s, and starts only at {} s; correct one of them", edit.place(),
                 edit.end_s, edit.start_s);
  } else if (!has_span && has_end && edit.end_s != edit.start_s) {
    problems.add("{}: {} is at start_s alone; leave end_s empty", edit.place(), edit.action_name());
  }
}

// A spreadsheet may have saved either decimal mark. A mark that may as well set thousands apart is refused.
void check_decimal_marks(const Sheet& sheet, const Table& table) {
  std::string with_point;
  std::string with_comma;
  bool is_comma_decimal = sheet.grid.delimiter() != ',';
  for (const char* heading : {"start_s", "end_s"}) {
    const auto column = index_of(table.columns(), heading);
    for (std::size_t row = 0; column && row < table.rows(); ++row) {
      const std::string& cell = table.text(row, *column);
      const std::string place = fmt::format("line {}: {}", sheet.line(row), quote(cell));
      if (cell.find('.') != std::string::npos) with_point = place;
      if (const std::size_t comma = cell.find(','); comma != std::string::npos) {
        with_comma = place;
        is_comma_decimal = is_comma_decimal || comma > 3 || cell.size() - comma != 4;
      }
    }
  }
  constexpr std::string_view advice =
      "write all times with one decimal mark, and without thousands separators";
  if (!with_comma.empty() && !with_point.empty())
    fail("{} has a point, and {} a comma; {}", with_point, with_comma, advice);
  if (!with_comma.empty() && !is_comma_decimal)
    fail("{} may have a decimal comma or a thousands separator; {}", with_comma, advice);
}

std::optional<double> edit_time(const std::string& cell, const Edit& edit, Problems& problems) {
  if (is_missing_cell(cell)) return no_value;
  const auto time_s = parse_number(replace_all(cell, ",", "."));
  if (time_s && std::abs(*time_s) <= limits::recording_s) return time_s;
  problems.add("{}: {} is no time; write seconds from the start of the recording", edit.place(), quote(cell));
  return std::nullopt;
}

EditRow read_edit_row(const Table& table, std::size_t row, Edit edit, Problems& problems) {
  EditRow read;
  bool has_bad_time = false;
  std::optional<std::size_t> action;
  for (std::size_t column = 0; column < table.columns().size(); ++column) {
    const std::string& heading = table.columns()[column];
    const std::string cell = composed(table.text(row, column));
    if (heading == "action") {
      action = index_of(edit_action_names(), lower(cell));
      if (!action)
        problems.add("{}: the action {} is not known{}", edit.place(), quote(cell),
                     suggest(lower(cell), edit_action_names()));
    } else if (heading == "start_s" || heading == "end_s") {
      const auto time_s = edit_time(cell, edit, problems);
      has_bad_time = has_bad_time || !time_s;
      (heading == "start_s" ? edit.start_s : edit.end_s) = time_s.value_or(0);
    } else if (heading == "note") {
      edit.note = cell;
    } else if (!cell.empty()) {
      read.where.emplace_back(parse_heading(heading).names_subject() ? "subject" : heading, cell);
    }
  }
  edit.action = static_cast<EditAction>(action.value_or(0));
  if (action && !has_bad_time) check_times(edit, problems);
  read.edit = std::move(edit);
  return read;
}

}  // namespace

std::vector<EditRow> read_edits(const Path& path, const std::string& name) {
  Problems problems;
  std::vector<EditRow> rows;
  naming_file<UsageError>(name, [&] {
    std::string bytes = read_file(path);
    if (trim(bytes).empty()) return;
    const Sheet sheet = read_headed_sheet(std::move(bytes), "action");
    const Table table = to_table(sheet);
    if (!contains(table.columns(), "action"))
      fail("it needs the columns action, start_s, end_s and note, and has {}", quote_list(table.columns()));
    check_decimal_marks(sheet, table);
    for (std::size_t row = 0; row < table.rows(); ++row)
      rows.push_back(read_edit_row(table, row, {.file = name, .line = sheet.line(row)}, problems));
  });
  problems.refuse_if_any();
  return rows;
}

}  // namespace kardia
