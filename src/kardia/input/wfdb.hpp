// PhysioNet's WFDB annotation files, with the header beside them.
#pragma once
#include "kardia/input/formats.hpp"

namespace kardia {

bool is_wfdb(const Source& source);

Path wfdb_header_path(const Path& annotations);
// One of PhysioNet's symbols for a beat, such as N or V.
bool is_beat_label(std::string_view label);

struct WfdbHeader {
  std::optional<double> rate_hz;
  StartTime start;
};
WfdbHeader parse_wfdb_header(std::string bytes);

struct Annotation {
  std::int64_t sample;
  unsigned code;
  std::string_view text;

  std::string_view symbol() const;
  bool is_definition() const;
};
// They refer to `bytes`.
std::vector<Annotation> parse_annotations(std::string_view bytes);
// A rate inside the annotations comes first, then the header's, then the protocol's.
WfdbHeader wfdb_timing(const Source& source, const std::vector<Annotation>& annotations,
                       std::optional<double> given_hz, std::string_view setting);

}  // namespace kardia
