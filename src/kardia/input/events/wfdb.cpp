// Events in WFDB annotations: all that are no beats.
#include "kardia/input/wfdb.hpp"
#include "kardia/decode/encoding.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

EventFile wfdb_events(Source& source, const EventSettings& settings) {
  const std::vector<Annotation> annotations = parse_annotations(source.bytes);
  const double rate_hz = *wfdb_timing(source, annotations, settings.rate_hz, "events.rate_hz").rate_hz;
  EventFile file;
  file.unit = "s";
  bool in_definitions = false;
  for (const Annotation& annotation : annotations) {
    if (annotation.is_definition())
      in_definitions = annotation.text.starts_with("## annotation type definitions");
    if (annotation.is_definition() || (in_definitions && annotation.sample == 0) || annotation.code == 0 ||
        is_beat_label(annotation.symbol()))
      continue;
    const std::string_view text = trim(annotation.text).empty() ? annotation.symbol() : trim(annotation.text);
    file.events.push_back({.onset = real(annotation.sample) / rate_hz,
                           .code = text.empty() ? std::to_string(annotation.code) : as_utf8(text)});
  }
  return file;
}

}  // namespace

Format wfdb_event_format() { return {.name = "wfdb", .recognises = is_wfdb, .read_events = wfdb_events}; }

}  // namespace kardia
