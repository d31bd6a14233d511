#include "kardia/containers/mat_arrays.hpp"

#include "kardia/containers/mat_versions.hpp"
#include "kardia/text/error.hpp"

namespace kardia {

bool is_mat(std::string_view bytes) {
  return bytes.starts_with("MATLAB 5.0 MAT-file") || bytes.starts_with("MATLAB 7.3 MAT-file") ||
         (bytes.size() > 128 && bytes.starts_with("MATLAB") &&
          is_one_of(bytes.substr(126, 2), {"IM", "MI"})) ||
         read_mat4_arrays(bytes);
}

std::vector<MatArray> read_mat_arrays(std::string_view bytes) {
  if (auto arrays = read_mat4_arrays(bytes)) return std::move(*arrays);
  constexpr std::size_t header_bytes = 128;
  if (bytes.size() < header_bytes) fail("{}", mat_damage);
  const char version = bytes[bytes[header_bytes - 2] == 'I' ? header_bytes - 3 : header_bytes - 4];
  return version == 1 ? read_mat5_arrays(bytes) : read_mat73_arrays(bytes);
}

}  // namespace kardia
