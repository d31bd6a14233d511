// What a file says of its own data: in the lines above a table, or in variables beside an array.
#pragma once
#include "kardia/sheets/sheet.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {

struct Statements {
  std::optional<double> rate_hz;
  std::string unit;
  std::optional<StartTime> start;
  WrittenDate date;  // of clock times that have none
  bool is_resampled = false;

  // Takes note of a key that it knows, and says whether it did.
  bool add(std::string_view key, std::string_view value);
};

// From the titles and comments above the data.
Statements read_statements(const Sheet& sheet);

}  // namespace kardia
