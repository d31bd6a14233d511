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
std::optional<Numbers> read_bare_numbers(const std::string& text) {
  Numbers values;
  values.reserve(std::min(text.size() / 4, limits::beats));
  // The zero after the text ends every inner loop.
  for (const char *at = text.data(), *end = at + text.size(); at < end; ++at) {
    const char* first = at;
    std::uint64_t digits = 0;
    std::uint64_t scale = 1;
    for (; is_digit(*at); ++at) digits = 10 * digits + static_cast<std::uint64_t>(*at - '0');
    if (at == first || at - first > 29) return std::nullopt;
    if (*at == '.')
      for (++at; is_digit(*at); ++at, scale *= 10)
        digits = 10 * digits + static_cast<std::uint64_t>(*at - '0');
    // Up to 15 digits and a power of ten are both exact, so one division rounds correctly.
    values.push_back(at - first <= 15
                         ? real(static_cast<std::int64_t>(digits)) / real(static_cast<std::int64_t>(scale))
                         : parse_number({first, at}).value_or(HUGE_VAL));
    if (*at == '\r') ++at;
    if (*at != '\n' && at != end) return std::nullopt;
    if (values.size() > limits::beats) break;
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
