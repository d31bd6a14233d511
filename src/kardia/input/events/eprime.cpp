// E-Prime's own log, in frames of keys and values, and the table that E-DataAid exports.
#include <map>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/lines.hpp"
#include "kardia/input/events/trial_log.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

bool is_eprime_log(std::string_view start) { return start.starts_with("*** header start ***"); }

bool is_eprime(const Source& source) {
  const std::string start = log_start(source);
  return is_eprime_log(start) || start.find(".onsettime") != std::string::npos;
}

// A row for each frame, as in the export.
Grid frames_as_grid(std::string bytes) {
  Grid grid('\t');
  grid.has_guessed_code_page = is_legacy_text(bytes);
  std::map<std::string, std::size_t> columns;
  std::vector<std::pair<std::size_t, std::map<std::size_t, std::string>>> frames;  // each with its line
  for_each_line(std::move(bytes), [&](std::string_view line, std::size_t number) {
    const std::size_t colon = line.find(':');
    if (line == "*** LogFrame Start ***") frames.emplace_back().first = number;
    if (frames.empty() || colon == std::string_view::npos) return;
    const std::size_t column =
        columns.try_emplace(std::string(line.substr(0, colon)), checked_width(columns.size())).first->second;
    frames.back().second.try_emplace(column, trim(line.substr(colon + 1)));
  });
  grid.start_row(1);
  for (const auto& [name, column] : columns) grid.add_copy(name);
  for (auto& [line, cells] : frames) {
    grid.start_row(line);
    for (const auto& [name, column] : columns) grid.add_copy(cells.contains(column) ? cells[column] : "");
  }
  return grid;
}

EventFile eprime_events(Source& source, const EventSettings& settings) {
  const bool is_log = is_eprime_log(log_start(source));
  Grid grid = is_log ? frames_as_grid(std::move(source.bytes))
                     : read_grid(std::move(source.bytes), table_options(settings));
  const auto names_onsets = [](std::string_view cell) {
    return cell.find(".OnsetTime") != std::string_view::npos;
  };
  if (is_log && !settings.onset && settings.columns.empty() && !any_cell(grid, 0, names_onsets))
    fail(
        "it is an E-Prime log in which no object's OnsetTime was logged, so it does not say when its trials "
        "began; "
        "name another attribute that holds those times in events.onset, or take the events from the "
        "recording's triggers");
  const std::size_t header = is_log ? 0 : header_row_with(grid, names_onsets);
  const std::size_t end = grid.rows();
  return events_from_trial_log(
      sheet_under(std::move(grid), header, end, table_options(settings)),
      {.program = "E-Prime",
       .unit = "ms",
       .onset_suffix = ".OnsetTime",
       .end_suffix = ".OffsetTime",
       .condition_names = {"proceduresubtrial", "proceduretrial", "procedure", "procedureblock"}},
      settings);
}

}  // namespace

Format eprime_format() { return {.name = "eprime", .recognises = is_eprime, .read_events = eprime_events}; }

}  // namespace kardia
