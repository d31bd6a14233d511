// Which array of a MAT file is meant.
#pragma once
#include "kardia/containers/mat_arrays.hpp"
#include "kardia/input/source.hpp"
#include "kardia/input/statements.hpp"

namespace kardia {

using Arrays = std::vector<const MatArray*>;

template <class Test>
Arrays arrays_where(const std::vector<MatArray>& arrays, const Test& test) {
  Arrays found;
  for (const MatArray& array : arrays)
    if (test(array)) found.push_back(&array);
  return found;
}

// Of a MAT or a NumPy file.
std::vector<MatArray> read_arrays(const Source& source);
// "rr" for DATA.rr.
Heading heading_of(const MatArray& array);
// From the single numbers and texts among the arrays.
Statements read_statements(const std::vector<MatArray>& arrays);
// The arrays as the columns of a table. Each has as many values as the first.
Sheet as_sheet(const Arrays& columns, const TableOptions& options);
// Those beside `array`, in the same struct, that have a number or a text for each of its values.
Arrays siblings_of(const MatArray& array, const std::vector<MatArray>& arrays);
// For a refusal: names the variables that cannot be read, if there are any.
std::string unreadable_remark(const std::vector<MatArray>& arrays);

// The array that the setting names, or else the only one of the first list that has any.
const MatArray* choose_array(const std::vector<MatArray>& arrays, const std::optional<std::string>& name,
                             std::initializer_list<Arrays> lists, std::string_view setting);

}  // namespace kardia
