// The beat-to-beat table of a Finometer or Portapres, which has the device's messages among its rows.
#include "kardia/containers/encoding.hpp"
#include "kardia/containers/lines.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

bool is_device_message(std::string_view line) {
  return line.find("[Res]") != std::string_view::npos || line.find("[Por]") != std::string_view::npos;
}

bool is_finometer(const Source& source) {
  const std::string start = text_start(source.bytes, 4096);
  return start.starts_with("Time") && start.find("IBI") < start.find('\n') && is_device_message(start);
}

Recording finometer_beats(Source& source, const BeatSettings& settings) {
  constexpr std::string_view start_message = "Start sampling at ";
  Grid grid('\t');
  std::optional<StartTime> start;
  for_each_line(std::move(source.bytes), [&](std::string_view line, std::size_t number) {
    if (const std::size_t at = line.find(start_message); at != std::string_view::npos && !start)
      start = parse_timestamp(line.substr(at + start_message.size()));
    if (line.empty() || is_device_message(line)) return;
    grid.start_row(number);
    for (const std::string& cell : split(replace_all(replace_all(line, "\t", " "), ";", " "), ' '))
      if (!cell.empty()) grid.add_copy(cell);
  });
  Recording recording = beats_from_grid(std::move(grid), settings);
  if (start) recording.clock.start = *start;
  return recording;
}

}  // namespace

Format finometer_format() {
  return {.name = "finometer", .recognises = is_finometer, .read_beats = finometer_beats};
}

}  // namespace kardia
