// Beats in a text file.
#include "kardia/containers/encoding.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/sheets/bare_numbers.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

Recording text_beats(Source& source, const BeatSettings& settings) {
  auto values = settings.column || !settings.where.empty() || !settings.keep.empty() ||
                        settings.kind == BeatKind::heart_rate || settings.decimal == DecimalMark::comma
                    ? std::nullopt
                    : read_bare_numbers(source.bytes, limits::beats);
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
