#include "kardia/study/detect.hpp"

#include <cmath>

#include "kardia/input/beats/clock_columns.hpp"
#include "kardia/input/input_file.hpp"
#include "kardia/input/signals/channel_roles.hpp"
#include "kardia/input/signals/heart.hpp"
#include "kardia/system/log.hpp"
#include "kardia/system/process.hpp"

namespace kardia {
namespace {

void append_time(std::string& text, double time_s) {
  const auto microseconds = std::llround(std::abs(time_s) * 1e6);
  fmt::format_to(std::back_inserter(text), "{}{}.{:06}", time_s < 0 ? "-" : "", microseconds / 1'000'000,
                 microseconds % 1'000'000);
}

std::string beats_table(const RawRecording& raw, const SignalSettings& settings, Strings& notes) {
  const FoundBeats found = find_beats(raw, settings);
  log_note(
      fmt::format("the {} are from {}", found.findings.is_pulse ? "pulses" : "beats", found.findings.origin));
  notes.insert(notes.end(), found.notes.begin(), found.notes.end());
  if (found.findings.unusable_share > 0.1)
    notes.push_back(fmt::format("{:.1f}% of the signal is unusable", 100 * found.findings.unusable_share));
  std::string text = "time_s,label";
  std::string clock_cells;
  for (const auto& [heading, cell] : clock_columns(found.clock)) {
    text += "," + heading;
    clock_cells += "," + cell;
  }
  text += '\n';
  for (const BeatMark& mark : found.marks) {
    append_time(text, mark.time_s);
    text.append({',', mark.label}).append(clock_cells).append("\n");
  }
  return text;
}

std::string breaths_table(const RawRecording& raw, const SignalSettings& settings) {
  Strings problems;
  const auto breaths = find_breaths(raw, settings, problems);
  if (!problems.empty()) throw Error(problems.front());
  if (!breaths)
    fail("none of its channels {} is named for respiration; set signal.breathing", channel_names(raw));
  std::string text = "inhale_s,exhale_s\n";
  for (const Breath& breath : *breaths) {
    append_time(text, breath.inhale_s);
    text += ',';
    append_time(text, breath.exhale_s);
    text += '\n';
  }
  return text;
}

}  // namespace

void print_detected(const Path& file, const Protocol& protocol, Detected what) {
  const std::string name = file == "-" ? "standard input" : path_text(file);
  Strings notes;
  print(naming_file(name, [&] {
    const OpenedFile opened = open_file(file, {.sheet = protocol.beats.sheet}, protocol.signal);
    if (!opened.raw) {
      read_beats(opened.whole(), protocol.beats);  // says what else it is, as every command does
      fail(
          "it holds beats, and no raw recording; use \"analyze\", or set signal.rate_hz if these are "
          "samples");
    }
    notes = opened.raw->notes;
    return what == Detected::beats ? beats_table(*opened.raw, protocol.signal, notes)
                                   : breaths_table(*opened.raw, protocol.signal);
  }));
  for (const std::string& note : notes) log_warning(with_file_name(name, note));
}

}  // namespace kardia
