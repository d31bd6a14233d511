// The arrays of NumPy's .npy and .npz files.
#pragma once
#include "kardia/containers/mat_arrays.hpp"
#include "kardia/system/file.hpp"

namespace kardia {

// Its start is enough to tell.
bool is_numpy(std::string_view bytes);
// The one array of a .npy file has no name, and takes that of the file. Pickled objects are never loaded.
std::vector<MatArray> read_numpy_arrays(std::string_view bytes, const Path& path);

}  // namespace kardia
