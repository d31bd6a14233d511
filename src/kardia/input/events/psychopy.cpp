// PsychoPy's table of trials, and its running log.
#include <map>
#include <utility>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/lines.hpp"
#include "kardia/input/events/trial_log.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

bool is_psychopy_table(const Source& source) {
  const std::string start = log_start(source);
  return start.find(".started") < start.find('\n');
}

EventFile psychopy_table_events(Source& source, const EventSettings& settings) {
  Grid grid = read_grid(std::move(source.bytes), table_options(settings));
  const std::size_t header =
      header_row_with(grid, [](std::string_view cell) { return cell.ends_with(".started"); });
  const std::size_t end = grid.rows();
  return events_from_trial_log(
      sheet_under(std::move(grid), header, end, table_options(settings)),
      {.program = "PsychoPy", .unit = "s", .onset_suffix = ".started", .end_suffix = ".stopped"}, settings);
}

bool is_psychopy_log(const Source& source) {
  const std::string start = log_start(source).substr(0, 200);
  return start.find(" \texp \t") != std::string::npos || start.find(" \twarning \t") != std::string::npos ||
         start.find(" \tdata \t") != std::string::npos;
}

// Lines of time, level and message. A stimulus is on the screen while its autoDraw is true.
EventFile psychopy_log_events(Source& source, const EventSettings& settings) {
  EventFile file{.column = "1", .unit = "s", .has_guessed_code_page = is_legacy_text(source.bytes)};
  std::map<std::string, std::size_t> shown;
  double previous_s = 0;
  for_each_line(std::move(source.bytes), [&](std::string_view line, std::size_t number) {
    const Strings cells = split(line, '\t');
    const auto time_s = cells.size() >= 3 ? parse_number(trim(cells[0])) : std::nullopt;
    if (!time_s) return;  // the rest of a message
    // PsychoPy resets its clock once it has set the experiment up.
    if (*time_s < std::exchange(previous_s, *time_s) - 1) {
      if (!file.events.empty())
        file.notes = {fmt::format("the clock is reset at line {}, so the {} event(s) above were left out",
                                  number, file.events.size())};
      file.events.clear();
      shown.clear();
    }
    const std::string& message = cells[2];
    const std::string object = message.substr(0, message.find(": "));
    const std::string drawn = lower(message.substr(object.size()));
    if (drawn == ": autodraw = true") {
      if (shown.try_emplace(object, file.events.size()).second)
        file.events.push_back({.onset = *time_s, .code = object});
    } else if (drawn == ": autodraw = false") {
      if (const auto opener = shown.extract(object)) file.events[opener.mapped()].end = *time_s;
    } else if (message.starts_with("New trial")) {
      file.events.push_back({.onset = *time_s, .code = "New trial"});
    } else if (trim(cells[1]) == "DATA" || (trim(cells[1]) == "EXP" && !message.starts_with("Created") &&
                                            message.find(" = ") == std::string::npos)) {
      file.events.push_back({.onset = *time_s, .code = message});
    }
  });
  note_own_clock("PsychoPy", settings, file);
  return file;
}

}  // namespace

Format psychopy_format() {
  return {.name = "psychopy", .recognises = is_psychopy_table, .read_events = psychopy_table_events};
}
Format psychopy_log_format() {
  return {.name = "psychopy_log", .recognises = is_psychopy_log, .read_events = psychopy_log_events};
}

}  // namespace kardia
