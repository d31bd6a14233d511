// A reader for each version of MATLAB's format.
#pragma once
#include "kardia/containers/mat_arrays.hpp"

namespace kardia {

inline constexpr std::string_view mat_damage = "the MAT file is cut short or corrupt; copy or save it again";

// Version 4 has no signature, so the whole file must fit its layout. None if it does not.
std::optional<std::vector<MatArray>> read_mat4_arrays(std::string_view bytes);
// Also for versions 6 and 7, which have the same layout.
std::vector<MatArray> read_mat5_arrays(std::string_view bytes);
std::vector<MatArray> read_mat73_arrays(std::string_view bytes);

}  // namespace kardia
