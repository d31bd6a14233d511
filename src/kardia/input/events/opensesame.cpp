// OpenSesame's table of trials, in which time_ITEM is each item's onset.
#include "kardia/input/events/trial_log.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

bool is_opensesame(const Source& source) {
  const std::string start = log_start(source);
  const std::string header = start.substr(0, start.find('\n'));
  const auto has = [&](std::string_view part) { return header.find(part) != std::string::npos; };
  return has("time_") && (has("count_") || has("subject_nr") || has("opensesame"));
}

EventFile opensesame_events(Source& source, const EventSettings& settings) {
  Grid grid = read_grid(std::move(source.bytes), table_options(settings));
  const std::size_t header =
      header_row_with(grid, [](std::string_view cell) { return cell.starts_with("time_"); });
  const std::size_t end = grid.rows();
  return events_from_trial_log(sheet_under(std::move(grid), header, end, table_options(settings)),
                               {.program = "OpenSesame", .unit = "ms", .onset_prefix = "time_"}, settings);
}

}  // namespace

Format opensesame_format() {
  return {.name = "opensesame", .recognises = is_opensesame, .read_events = opensesame_events};
}

}  // namespace kardia
