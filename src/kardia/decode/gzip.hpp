// Data packed by gzip or zlib.
#pragma once
#include <string>

#include "kardia/core/limits.hpp"

namespace kardia {

// Undoes gzip, if `bytes` are packed.
std::string unpacked(std::string bytes, std::size_t limit = limits::unpacked_bytes);
// A whole stream of gzip or zlib.
std::string inflated(std::string_view stream, std::size_t limit);

}  // namespace kardia
