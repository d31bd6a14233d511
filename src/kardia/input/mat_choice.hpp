// Which array of a MAT file is meant.
#pragma once
#include "kardia/decode/mat_arrays.hpp"

namespace kardia {

using Arrays = std::vector<const MatArray*>;

template <class Test>
Arrays arrays_where(const std::vector<MatArray>& arrays, const Test& test) {
  Arrays found;
  for (const MatArray& array : arrays)
    if (test(array)) found.push_back(&array);
  return found;
}

// The array that the setting names, or else the only one of the first list that has any.
const MatArray* choose_array(const std::vector<MatArray>& arrays, const std::optional<std::string>& name,
                             std::initializer_list<Arrays> lists, std::string_view setting);

}  // namespace kardia
