// MATLAB files.
#pragma once
#include "kardia/input/formats.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

// A numeric array, or a list of texts. Those inside structs and cells are named as MATLAB would
// reach them: DATA.Events(2).Latencies, DATA.R_events{1}.
struct MatArray {
  std::string name;
  std::size_t rows = 0;
  Numbers numbers;  // column by column
  Strings texts;

  std::size_t columns() const { return rows > 0 ? numbers.size() / rows : 0; }
  bool is_vector() const { return !numbers.empty() && (rows == 1 || columns() == 1); }
};

bool is_mat(const Source& source);
std::vector<MatArray> read_mat_arrays(std::string_view bytes);
// Checks a version 5 file's sizes and checksums, which matio does not.
void check_mat_elements(std::string_view bytes);

Recording mat_beats(Source& source, const BeatSettings& settings);
EventFile mat_events(Source& source, const EventSettings& settings);

}  // namespace kardia
