// Beats in a text file.
#include "kardia/decode/encoding.hpp"
#include "kardia/decode/read_grid.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/formats.hpp"

namespace kardia {
namespace {

// Most files are one plain number a line, and need no search for delimiters, headers or marks.
std::optional<Numbers> bare_column(std::string_view text) {
  Numbers values;
  values.reserve(std::min(text.size() / 4, limits::beats));
  while (!text.empty() && values.size() <= limits::beats) {
    const auto value = take_short_decimal(text);
    if (text.starts_with('\r')) text.remove_prefix(1);
    if (!value || (!text.empty() && text.front() != '\n')) return std::nullopt;
    text.remove_prefix(text.empty() ? 0 : 1);
    values.push_back(*value);
  }
  return values.empty() ? std::nullopt : std::optional(std::move(values));
}

Recording text_beats(Source& source, const BeatSettings& settings) {
  auto values = settings.column || !settings.where.empty() || settings.decimal == DecimalMark::comma
                    ? std::nullopt
                    : bare_column(source.bytes);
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
