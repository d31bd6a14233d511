#include "kardia/input/beats/mindware.hpp"

#include "kardia/numeric/summary.hpp"
#include "kardia/sheets/heading.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

std::optional<Numbers> segment_at(const Grid& grid, std::size_t column) {
  const std::string number = std::to_string(column + 1);
  if (grid.cell(0, column) != number && parse_heading(grid.cell(0, column)).name != "segment" + number)
    return std::nullopt;
  Numbers values;
  for (std::size_t row = 1; row < grid.rows() && !grid.cell(row, column).empty(); ++row) {
    const auto value = parse_number(grid.cell(row, column));
    if (!value || *value < 0) return std::nullopt;
    values.push_back(*value);
  }
  return values.empty() || median(values) > 50 ? std::optional(values) : std::nullopt;
}

}  // namespace

std::optional<Recording> mindware_beats(const Grid& grid, const BeatSettings& settings) {
  if (grid.rows() < 4 || grid.filled_width(0) == 0 || grid.filled_width(1) > grid.filled_width(0))
    return std::nullopt;
  std::vector<Numbers> segments;
  for (std::size_t column = 0; column < grid.filled_width(0); ++column) {
    auto segment = segment_at(grid, column);
    if (!segment) return std::nullopt;
    if (!settings.column || *settings.column == grid.cell(0, column) ||
        *settings.column == std::to_string(column + 1))
      segments.push_back(std::move(*segment));
  }
  // A single column that starts with 1 may as well be beat times.
  if (segments.empty() || std::is_sorted(segments[0].begin(), segments[0].end())) return std::nullopt;
  Recording recording{.format = "mindware",
                      .column = settings.column.value_or("every segment"),
                      .kind = "intervals",
                      .unit = "ms"};
  Beats& beats = recording.beats;
  double elapsed_ms = 0;
  for (const Numbers& segment : segments) {
    // The edges of a segment cut its first and its last interval. Whether the next one follows at once is
    // not said, so the two parts make a gap, and not an interval.
    for (std::size_t i = 0; i < segment.size(); ++i) {
      elapsed_ms += segment[i];
      if (i > 0 && i + 1 < segment.size())
        beats.append(elapsed_ms / 1000, segment[i]);
      else if (i == 0 && beats.size() == 0)
        beats.beat_s.front() = elapsed_ms / 1000;
      else if (i == 0)
        beats.append_gap(elapsed_ms / 1000);
    }
  }
  if (segments.size() > 1)
    recording.notes.push_back(
        fmt::format("its {} MindWare segments were laid end to end, without the interval that each edge cuts",
                    segments.size()));
  return recording;
}

}  // namespace kardia
