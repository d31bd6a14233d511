// A file's content, unpacked and ready to be recognised.
#pragma once
#include "kardia/system/file.hpp"

namespace kardia {

struct Source {
  Path path;  // to find companions, such as a WFDB header
  std::string bytes;
};

}  // namespace kardia
