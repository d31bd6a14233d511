// Sorts a study's files into beats, events and a table of subjects.
#pragma once
#include "kardia/protocol/protocol.hpp"

namespace kardia {

// Paths are relative to the folder.
struct Findings {
  Strings beats, events, problems;
  std::optional<std::string> table;
  Strings table_columns;
};

// Through the protocol's folder, reading each file as the protocol says.
Findings look_through(const Protocol& protocol);

}  // namespace kardia
