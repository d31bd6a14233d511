// Beats in a text file.
#include "kardia/containers/encoding.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

// One plain number a line, which most files of beats are. None if the text holds anything else, such as a
// sign, a heading or an empty line: that is for the reader of tables to judge.
std::optional<Numbers> read_bare_numbers(std::string_view text) {
  Numbers values;
  values.reserve(std::min(text.size() / 4, limits::beats));
  while (!text.empty() && values.size() <= limits::beats) {
    std::string_view rest = text;
    std::optional<double> value = take_short_decimal(rest);
    if (value && !rest.empty() && rest.front() != '\n') {
      rest = text.substr(std::min(text.find_first_not_of("0123456789."), text.size()));
      value = parse_number(text.substr(0, text.size() - rest.size()));
      if (rest.starts_with('\r')) rest.remove_prefix(1);
    }
    if (!value || (!rest.empty() && rest.front() != '\n')) return std::nullopt;
    values.push_back(*value);
    text = rest.substr(rest.empty() ? 0 : 1);
  }
  return values.empty() ? std::nullopt : std::optional(std::move(values));
}

Recording text_beats(Source& source, const BeatSettings& settings) {
  auto values = settings.column || !settings.where.empty() || settings.decimal == DecimalMark::comma
                    ? std::nullopt
                    : read_bare_numbers(source.bytes);
  if (!values) return beats_from_grid(read_grid(std::move(source.bytes), table_options(settings)), settings);
  Recording recording = beats_from_column(
      {.values = std::move(*values), .place = [](std::size_t i) { return fmt::format("line {}", i + 1); }},
      settings);
  recording.column = "1";
  return recording;
}

}  // namespace

Format text_beat_format() {
  return {.name = "text",
          .recognises = [](const Source& source) { return looks_like_text(source.bytes); },
          .read_beats = text_beats};
}

}  // namespace kardia
