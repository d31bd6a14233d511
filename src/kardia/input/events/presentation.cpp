// Presentation's log: a row for each event, in tenths of a millisecond, and then a summary of the stimuli.
#include "kardia/containers/encoding.hpp"
#include "kardia/input/events/table.hpp"
#include "kardia/input/events/trial_log.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/sheets/delimited.hpp"

namespace kardia {
namespace {

bool is_presentation(const Source& source) {
  return log_start(source).find("trial\tevent type\tcode\ttime") != std::string::npos;
}

EventFile presentation_events(Source& source, const EventSettings& settings) {
  const bool is_legacy = is_legacy_text(source.bytes);
  Grid grid = split_delimited(decode_text(std::move(source.bytes)), '\t');
  grid.has_guessed_code_page = is_legacy;
  const std::size_t header =
      header_row_with(grid, [](std::string_view cell) { return cell == "Event Type"; });
  // The second table repeats the stimuli of the first.
  std::size_t end = header + 1;
  while (end < grid.rows() && grid.cell(end, 0) != "Event Type" &&
         !grid.cell(end, 0).starts_with("Video Summary"))
    ++end;
  Sheet sheet = sheet_under(std::move(grid), header, end, table_options(settings));
  keep_rows_where(sheet, settings.where);
  const std::size_t type = find_column(sheet, "Event Type", "the column of types");
  const std::size_t time = find_column(sheet, settings.onset.value_or("Time"), "events.onset");
  Strings types;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row)
    if (!is_missing_cell(sheet.cell(row, time))) types.emplace_back(sheet.cell(row, type));
  EventSettings chosen = settings;
  chosen.onset = std::to_string(time + 1);
  chosen.code = settings.code.value_or("Code");
  EventFile file = events_from_sheet(std::move(sheet), Statements{}, chosen);
  // A button and a picture may have the same number.
  for (std::size_t i = 0; i < file.events.size() && types.size() == file.events.size() && !settings.code;
       ++i) {
    std::string& code = file.events[i].code;
    if (!is_one_of(types[i], {"Picture", "Sound", "Video", "Nothing", "Manual"}))
      code.insert(0, code.empty() ? types[i] : types[i] + "/");
  }
  file.unit = "0.1 ms";
  note_own_clock("Presentation", settings, file);
  return file;
}

}  // namespace

Format presentation_format() {
  return {.name = "presentation", .recognises = is_presentation, .read_events = presentation_events};
}

}  // namespace kardia
