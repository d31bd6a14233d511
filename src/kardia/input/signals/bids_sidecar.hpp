// The JSON files that describe the physio files of BIDS.
#pragma once
#include "kardia/system/file.hpp"

namespace kardia {

struct PhysioSidecar {
  Strings columns, units;
  double rate_hz = 0, start_s = 0;
};

struct PhysioEventsSidecar {
  Strings columns;
  // The physio file's column whose values the onsets are. Without one, they count its rows.
  std::optional<std::string> onset_source;
};

// Each takes the table, and finds the files that apply to it.
PhysioSidecar read_physio_sidecar(const Path& file);
PhysioEventsSidecar read_physio_events_sidecar(const Path& file);

}  // namespace kardia
