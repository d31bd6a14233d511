// jsPsych's table of trials. Its time_elapsed is when a trial ended, and so when the next one began.
#include <cmath>
#include <map>

#include "kardia/input/events/table.hpp"
#include "kardia/input/events/trial_log.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

bool is_jspsych(const Source& source) {
  const std::string start = log_start(source);
  const std::string header = start.substr(0, start.find('\n'));
  const auto has = [&](std::string_view part) { return header.find(part) != std::string::npos; };
  return has("time_elapsed") && (has("trial_index") || has("trial_type")) && !has("{");
}

// In ms, by each row's line. A trial has none if the row of the trial before it was taken out.
std::map<std::size_t, double> trial_starts(const Sheet& sheet, std::size_t end_column) {
  const Numbers ends = read_numbers(sheet, end_column, Doubt::take_decimal);
  const Indices counter =
      sheet.columns_where([&](std::size_t c) { return lower(sheet.headings[c].text) == "trial_index"; });
  const Numbers indices = counter.empty() ? Numbers{} : read_numbers(sheet, counter[0], Doubt::take_decimal);
  std::map<std::size_t, double> starts;
  double start = 0;
  double last_end = 0;
  double last_index = -1;
  for (std::size_t row = 0; row < ends.size(); ++row) {
    if (std::isnan(ends[row])) continue;
    const double index = indices.empty() ? last_index + 1 : indices[row];
    if (index != last_index) start = index == last_index + 1 ? last_end : std::nan("");
    // The next person's rows may follow.
    if (index != last_index && (index == 0 || ends[row] < last_end)) start = index == 0 ? 0 : std::nan("");
    if (!std::isnan(start)) starts.emplace(sheet.line(row), start);
    std::tie(last_end, last_index) = std::pair(ends[row], index);
  }
  return starts;
}

void move_to_starts(const std::map<std::size_t, double>& starts, EventFile& file) {
  const auto has_no_start = [&](const RawEvent& event) { return !starts.contains(event.line); };
  if (const auto first = std::find_if(file.events.begin(), file.events.end(), has_no_start);
      first != file.events.end()) {
    const std::string problem = fmt::format(
        "line {}: jsPsych logs when a trial ended, and the trial before this one is missing, so its start is "
        "unknown",
        first->line);
    const std::size_t lost = std::erase_if(file.events, has_no_start);
    if (lost > file.events.size())
      fail("{}; export all the rows, and pick among them with events.where", problem);
    file.notes.push_back(fmt::format("{}; {} such trial(s) were left out", problem, lost));
  }
  for (RawEvent& event : file.events) {
    if (!event.duration && !event.end) event.end = event.onset;
    event.onset = starts.at(event.line);
  }
}

EventFile jspsych_events(Source& source, const EventSettings& settings) {
  Grid grid = read_grid(std::move(source.bytes), table_options(settings));
  const std::size_t header =
      header_row_with(grid, [](std::string_view cell) { return lower(cell) == "time_elapsed"; });
  const std::size_t rows = grid.rows();
  Sheet sheet = sheet_under(std::move(grid), header, rows, table_options(settings));
  const std::size_t ends = find_column(sheet, "time_elapsed", "the column of times");
  // A column of the experimenter's own comes before the program's.
  if (settings.onset ||
      !sheet.columns_where([&](std::size_t c) { return sheet.headings[c].name == "onset"; }).empty()) {
    const bool takes_ends = settings.onset && find_column(sheet, *settings.onset, "events.onset") == ends;
    EventFile file = events_from_sheet(std::move(sheet), Statements{}, settings);
    if (takes_ends)
      file.notes.emplace_back(
          "its events are the ends of the trials, which is what jsPsych's time_elapsed holds; for their "
          "starts, "
          "take events.onset out");
    return file;
  }
  const auto starts = trial_starts(sheet, ends);
  EventSettings chosen = settings;
  chosen.onset = std::to_string(ends + 1);
  EventFile file = events_from_sheet(std::move(sheet), Statements{}, chosen);
  move_to_starts(starts, file);
  std::tie(file.unit, file.is_unit_certain) = std::pair("ms", true);
  file.notes.emplace_back(
      "each trial was taken to start when the one before it ended, since jsPsych logs only that; with a "
      "post_trial_gap or a default_iti, its stimulus came later by that much");
  note_own_clock("jsPsych", settings, file);
  return file;
}

}  // namespace

Format jspsych_format() {
  return {.name = "jspsych", .recognises = is_jspsych, .read_events = jspsych_events};
}

}  // namespace kardia
