// Beats in an Excel workbook.
#include "kardia/sheets/xlsx.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/formats.hpp"

namespace kardia {
namespace {

Recording xlsx_beats(Source& source, const BeatSettings& settings) {
  return beats_from_grid(read_worksheet(source.bytes, table_options(settings)), settings);
}

}  // namespace

Format xlsx_beat_format() {
  return {.name = "xlsx",
          .recognises = [](const Source& source) { return is_zip(source.bytes); },
          .read_beats = xlsx_beats};
}

}  // namespace kardia
