#include "kardia/input/formats.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/gzip.hpp"
#include "kardia/input/beats/heart_check.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/bids_names.hpp"
#include "kardia/input/foreign.hpp"
#include "kardia/input/start_time.hpp"
#include "kardia/input/wfdb.hpp"
#include "kardia/settings/registration.hpp"
#include "kardia/sheets/read_grid.hpp"
#include "kardia/sheets/xlsx.hpp"
#include "kardia/text/limit_text.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {

// A new format is registered here. The first that recognises a file names its format.
static const std::vector<Format>& formats() {
  static const std::vector<Format> all{
      KARDIA_REGISTER(Format, mat_beat_format),     KARDIA_REGISTER(Format, mat_event_format),
      KARDIA_REGISTER(Format, numpy_beat_format),   KARDIA_REGISTER(Format, numpy_event_format),
      KARDIA_REGISTER(Format, xlsx_beat_format),    KARDIA_REGISTER(Format, xlsx_event_format),
      KARDIA_REGISTER(Format, fit_format),          KARDIA_REGISTER(Format, polar_hrm_format),
      KARDIA_REGISTER(Format, finometer_format),    KARDIA_REGISTER(Format, wfdb_listing_format),
      KARDIA_REGISTER(Format, presentation_format), KARDIA_REGISTER(Format, eprime_format),
      KARDIA_REGISTER(Format, psychopy_format),     KARDIA_REGISTER(Format, psychopy_log_format),
      KARDIA_REGISTER(Format, opensesame_format),   KARDIA_REGISTER(Format, jspsych_format),
      KARDIA_REGISTER(Format, text_beat_format),    KARDIA_REGISTER(Format, text_event_format),
      KARDIA_REGISTER(Format, wfdb_beat_format),    KARDIA_REGISTER(Format, wfdb_event_format),
  };
  return all;
}

namespace {

std::string_view recognise(Source& source) {
  source.bytes = unpacked(std::move(source.bytes));
  refuse_foreign_file(source.bytes);
  for (const Format& format : formats())
    if (format.recognises(source)) return format.name;
  fail(
      "it is neither text, a MAT or NumPy file, an xlsx workbook, FIT, whole WFDB annotations nor a raw "
      "recording in EDF, BDF, AcqKnowledge, XDF, EEGLAB, ISHNE or WAV; if it has a header file, such as "
      ".hea, .vhdr or unisens.xml, give that, and otherwise export the data as text or EDF");
}

template <class Reader>
Reader reader_of(std::string_view name, Reader Format::*reader, std::string_view content) {
  for (const Format& format : formats())
    if (format.name == name && format.*reader != nullptr) return format.*reader;
  fail<EventsNotBeats>("it is in the format {}, which holds no {}", name, content);
}

}  // namespace

static Recording checked_beats(Recording recording, std::string_view format, const BeatSettings& settings) {
  if (recording.format.empty()) recording.format = format;
  if (recording.kept.columns.size() != settings.keep.size())
    fail("beats.keep names {}, and this file has no such columns beside its beats",
         quote_list(settings.keep));
  const Beats& beats = recording.beats;
  if (beats.size() == beats.count(Status::gap)) fail("it holds no interval");
  if (!(std::abs(beats.beat_s.front()) + std::abs(beats.beat_s.back()) <= limits::recording_s))
    fail("its beats reach past the limit of {} s; check its largest values and beats.unit",
         format_limit(limits::recording_s));
  if (!beats.are_rates) note_equal_intervals(beats, recording.notes);
  settle_start_time(recording, settings);
  return recording;
}

Recording read_beats(Source source, const BeatSettings& settings) {
  if (settings.kind == BeatKind::heart_rate) {
    source.bytes = unpacked(std::move(source.bytes));
    if (!is_zip(source.bytes) && !looks_like_text(source.bytes))
      fail("heart rates are read from text and workbooks alone; export them as CSV");
    return read_beats(read_grid(std::move(source.bytes), table_options(settings)), settings);
  }
  const std::string_view format = recognise(source);
  return checked_beats(reader_of(format, &Format::read_beats, "beats")(source, settings), format, settings);
}

Recording read_beats(Grid grid, const BeatSettings& settings) {
  return checked_beats(beats_from_grid(std::move(grid), settings), "text", settings);
}

EventFile read_events(Source source, const EventSettings& settings) {
  const std::string_view format = recognise(source);
  EventFile file = reader_of(format, &Format::read_events, "events")(source, settings);
  file.format = format;
  if (const auto name = parse_bids_name(source.path);
      name && name->ending == "events.tsv" && !name->entities.empty())
    file.counting = Counting::stored;
  const auto garbled = std::find_if(file.events.begin(), file.events.end(), [&](const RawEvent& event) {
    return file.has_guessed_code_page && !is_ascii(event.code);
  });
  if (garbled != file.events.end())
    file.notes.push_back(fmt::format("of the code {}: {}", quote(garbled->code), code_page_advice));
  return file;
}

bool has_own_events(Source source) { return recognise(source) == "fit"; }

EventFile read_own_events(Source source, const EventSettings& settings) {
  EventFile file = has_own_events(source) ? read_events(std::move(source), settings) : EventFile{};
  file.counting = Counting::own;
  return file;
}

std::optional<Path> wfdb_header_beside(const Path& path) {
  const Path header = wfdb_header_path(path);
  std::error_code error;
  return header != path && std::filesystem::is_regular_file(header, error) ? std::optional(header)
                                                                           : std::nullopt;
}

}  // namespace kardia
