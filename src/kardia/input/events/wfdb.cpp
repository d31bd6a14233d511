// Events in WFDB annotations: all that are no beats.
#include "kardia/input/wfdb.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

EventFile wfdb_events(Source& source, const EventSettings& settings) {
  if (!settings.where.empty())
    fail(
        "events.where picks rows of a table, and these are WFDB annotations; name the codes in the epochs "
        "instead");
  const WfdbAnnotations annotations = read_annotations(source, settings.rate_hz, "events.rate_hz");
  EventFile file{.counting = annotations.start.is_known() ? Counting::elapsed : Counting::unknown,
                 .start = annotations.start,
                 .unit = "s",
                 .is_unit_certain = true};
  const bool has_beats = !scores_epochs(annotations);
  for (const Annotation& annotation : annotations.items) {
    if (has_beats && is_beat_label(annotation.symbol)) continue;
    const std::string_view text =
        trim(annotation.text).empty() ? std::string_view(annotation.symbol) : trim(annotation.text);
    file.events.push_back({.onset = real(annotation.sample) / annotations.rate_hz,
                           .code = text.empty() ? std::to_string(annotation.code) : as_utf8(text)});
  }
  return file;
}

}  // namespace

Format wfdb_event_format() { return {.name = "wfdb", .recognises = is_wfdb, .read_events = wfdb_events}; }

}  // namespace kardia
