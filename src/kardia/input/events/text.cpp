// Events in a text file or a workbook.
#include "kardia/containers/encoding.hpp"
#include "kardia/containers/zip.hpp"
#include "kardia/input/events/table.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

EventFile table_events(Source& source, const EventSettings& settings) {
  return events_from_grid(read_grid(std::move(source.bytes), table_options(settings)), settings);
}

}  // namespace

Format text_event_format() {
  return {.name = "text",
          .recognises = [](const Source& source) { return looks_like_text(source.bytes); },
          .read_events = table_events};
}

Format xlsx_event_format() {
  return {.name = "xlsx",
          .recognises = [](const Source& source) { return is_zip(source.bytes); },
          .read_events = table_events};
}

}  // namespace kardia
