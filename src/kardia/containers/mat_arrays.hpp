// The arrays of a MATLAB file.
#pragma once
#include "kardia/numeric/summary.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

// A numeric array, or a list of texts. Those inside structs and cells are named as MATLAB would
// reach them: DATA.Events(2).Latencies, DATA.R_events{1}.
struct MatArray {
  std::string name;
  std::size_t rows = 0;
  Numbers numbers;  // column by column
  Strings texts;
  bool is_unreadable = false;  // an object, a table, a string, a sparse matrix or a function

  std::size_t columns() const { return rows > 0 ? numbers.size() / rows : 0; }
  bool is_vector() const { return !numbers.empty() && (rows == 1 || columns() == 1); }
};

bool is_mat(std::string_view bytes);
std::vector<MatArray> read_mat_arrays(std::string_view bytes);
}  // namespace kardia
