// Events in a text file or a workbook.
#include "kardia/containers/encoding.hpp"
#include "kardia/containers/zip.hpp"
#include "kardia/input/events/table.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/sheets/read_grid.hpp"

namespace kardia {
namespace {

EventFile table_events(Source& source, const EventSettings& settings) {
  const TableOptions options = table_options(settings);
  Sheet sheet = find_data(read_grid(std::move(source.bytes), options), options,
                          {settings.onset.value_or(""), settings.code.value_or("")});
  refuse_second_table(sheet, /*longest_summary=*/0);
  const Statements stated = read_statements(sheet);
  return events_from_sheet(std::move(sheet), stated, settings);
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
