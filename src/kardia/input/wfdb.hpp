// PhysioNet's WFDB annotations: binary, with the header beside them, or as rdann prints them.
#pragma once
#include "kardia/input/formats.hpp"

namespace kardia {

bool is_wfdb(const Source& source);
bool is_wfdb_listing(const Source& source);
Path wfdb_header_path(const Path& annotations);

struct WfdbHeader {
  std::optional<double> rate_hz;
  StartTime start;
};
WfdbHeader parse_wfdb_header(std::string bytes);

struct Annotation {
  std::int64_t sample = 0;
  std::string symbol;  // empty for a code that neither PhysioNet nor the file defines
  unsigned code = 0, channel = 0;
  std::string text;
};

struct WfdbAnnotations {
  std::vector<Annotation> items;
  double rate_hz = 0;
  StartTime start;
};

// A rate inside the annotations comes first, then the header's, then `given_hz`, which `setting` names.
WfdbAnnotations read_annotations(const Source& source, std::optional<double> given_hz,
                                 std::string_view setting);
// The marks of beats may be borrowed to score epochs, as N and A are for minutes without and with apnoea.
bool scores_epochs(const WfdbAnnotations& annotations);
WfdbAnnotations read_annotation_listing(const Source& source);

}  // namespace kardia
