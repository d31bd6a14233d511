// PhysioNet's WFDB annotation files, with the header beside them.
#pragma once
#include "kardia/input/formats.hpp"

namespace kardia {

bool is_wfdb(const Source& source);
Recording wfdb_beats(Source& source, const BeatSettings& settings);
EventFile wfdb_events(Source& source, const EventSettings& settings);

Path wfdb_header_path(Path annotations);
// One of PhysioNet's symbols for a beat, such as N or V.
bool is_beat_label(std::string_view label);

struct WfdbHeader {
  std::optional<double> rate_hz;
  StartTime start;
};
WfdbHeader parse_wfdb_header(std::string bytes);

}  // namespace kardia
