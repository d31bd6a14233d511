// Polar's .hrm files.
#include <map>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/lines.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

bool is_polar_hrm(const Source& source) {
  return lower(text_start(source.bytes, 512)).find("[params]") != std::string::npos;
}

Recording polar_hrm_beats(Source& source, const BeatSettings& settings) {
  std::string section;
  std::map<std::string, std::string> parameters;
  std::vector<std::size_t> lines;
  BeatColumn column{.heading = read_heading("RR (ms)"),
                    .place = [&](std::size_t i) { return fmt::format("line {}", lines[i]); }};
  for_each_line(std::move(source.bytes), [&](std::string_view line, std::size_t number) {
    if (line.starts_with('[')) {
      section = lower(line);
    } else if (const std::size_t equals = line.find('=');
               section == "[params]" && equals != std::string_view::npos) {
      parameters[lower(trim(line.substr(0, equals)))] = trim(line.substr(equals + 1));
    } else if (section == "[hrdata]" && !line.empty()) {
      const auto value = parse_number(line.substr(0, line.find_first_of(" \t")));
      if (!value) fail("line {}: {} is not a number; correct it", number, quote(line));
      check_beat_count(lines.size() + 1);
      column.values.push_back(*value);
      lines.push_back(number);
    }
  });
  const std::string& interval = parameters["interval"];
  if (interval != "238")
    fail("it holds heart rate every {} s, not intervals; record in R-R mode, which writes Interval=238",
         interval.empty() ? "few" : interval);
  Recording recording = beats_from_column(std::move(column), settings);
  recording.column = "HRData";
  const std::string& date = parameters["date"];
  const std::string day =
      date.size() == 8 ? fmt::format("{}-{}-{} ", date.substr(0, 4), date.substr(4, 2), date.substr(6)) : "";
  recording.clock.start = parse_timestamp(day + parameters["starttime"]).value_or(StartTime{});
  return recording;
}

}  // namespace

Format polar_hrm_format() {
  return {.name = "polar_hrm", .recognises = is_polar_hrm, .read_beats = polar_hrm_beats};
}

}  // namespace kardia
