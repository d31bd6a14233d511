#include "kardia/input/formats.hpp"

#include <array>
#include <cmath>

#include "kardia/input/beat_series.hpp"
#include "kardia/input/encoding.hpp"
#include "kardia/input/mat.hpp"
#include "kardia/input/polar_hrm.hpp"
#include "kardia/input/tabular.hpp"
#include "kardia/input/timestamp.hpp"
#include "kardia/input/wfdb.hpp"
#include "kardia/input/xlsx.hpp"

namespace kardia {
namespace {

// A reader may take the bytes of its source.
struct Format {
  std::string_view name;
  bool (*recognises)(const Source&);
  Recording (*beats)(Source&, const BeatSettings&);
  EventFile (*events)(Source&, const EventSettings&);
};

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

Recording table_beats(Source& source, const BeatSettings& settings) {
  if (auto values = settings.column || settings.decimal == DecimalMark::comma ? std::nullopt
                                                                              : bare_column(source.bytes)) {
    Recording recording = beats_from_column(
        {std::move(*values), {}, [](std::size_t i) { return fmt::format("line {}", i + 1); }}, settings);
    recording.column = "1";
    return recording;
  }
  return beats_from_grid(
      read_grid(std::move(source.bytes), {settings.decimal, "beats.decimal"}, settings.sheet, "beats.sheet"),
      settings);
}

EventFile table_events(Source& source, const EventSettings& settings) {
  return events_from_grid(read_grid(std::move(source.bytes), {settings.decimal, "events.decimal"},
                                    settings.sheet, "events.sheet"),
                          settings);
}

// The first that recognises a file reads it.
constexpr std::array formats{
    Format{"mat", is_mat, mat_beats, mat_events},
    Format{"xlsx", [](const Source& source) { return is_zip(source.bytes); }, table_beats, table_events},
    Format{"polar_hrm", is_polar_hrm, polar_hrm_beats, nullptr},
    Format{"text", [](const Source& source) { return looks_like_text(source.bytes); }, table_beats,
           table_events},
    Format{"wfdb", is_wfdb, wfdb_beats, wfdb_events},
};

const Format& recognise(Source& source) {
  source.bytes = unpacked(std::move(source.bytes));
  for (const Format& format : formats)
    if (format.recognises(source)) return format;
  if (source.bytes.starts_with("\xD0\xCF\x11\xE0"))
    fail("it is an old or an encrypted Excel file; save it as .xlsx without a password, or as CSV");
  fail(
      "it is neither text, a MAT file, an xlsx workbook nor whole WFDB annotations; export the data as text");
}

}  // namespace

Grid read_grid(std::string bytes, const NumberStyle& style, const std::optional<std::string>& sheet,
               std::string_view sheet_setting) {
  if (is_zip(bytes)) return read_worksheet(bytes, sheet, sheet_setting);
  std::string text = decode_text(std::move(bytes));
  const char delimiter = detect_delimiter(text, style);
  return split_delimited(std::move(text), delimiter);
}

Recording read_beats(Source source, const BeatSettings& settings) {
  const Format& format = recognise(source);
  Recording recording = format.beats(source, settings);
  if (recording.format.empty()) recording.format = format.name;
  const Beats& beats = recording.beats;
  if (beats.size() == beats.count(Status::gap)) fail("it holds no interval");
  if (!(std::abs(beats.beat_s.front()) + std::abs(beats.beat_s.back()) <= limits::recording_s))
    fail("its beats reach past the limit of {:g} s; check its largest values and beats.unit",
         limits::recording_s);
  if (const auto given = parse_timestamp(settings.start_time.value_or(""))) {
    StartTime& start = recording.start;
    if (!start.clock_s) start = {given->clock_s, given->day, start.unix_s};
    if (!start.unix_s) start.unix_s = given->unix_s;
  }
  return recording;
}

EventFile read_events(Source source, const EventSettings& settings) {
  const Format& format = recognise(source);
  if (format.events == nullptr) fail("the format {} holds no events", format.name);
  EventFile file = format.events(source, settings);
  file.format = format.name;
  return file;
}

std::optional<Path> companion_file(const Path& path) {
  const Path header = wfdb_header_path(path);
  std::error_code error;
  return header != path && std::filesystem::is_regular_file(header, error) ? std::optional(header)
                                                                           : std::nullopt;
}

}  // namespace kardia
